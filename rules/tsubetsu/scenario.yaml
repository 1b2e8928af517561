# A made-up flood, for drills and the demo. The format is in docs/drills.md.
title: 津別町 網走川の洪水
title_en: The Abashiri River floods in Tsubetsu
start: 2026-09-08 13:00

steps:
- at: 0min
  say: 台風から変わった低気圧で、網走川の上流は大雨になっています。
  say_en: The remains of a typhoon are bringing heavy rain to the upper Abashiri River.
  given:
    warnings: [レベル3大雨警報]
    water: {津別: [68.31, 68.38, 68.47, 68.58]}
    rain: {網走川: {now: 22}}
- at: 30min
  given:
    warnings: [レベル3大雨警報, 水防警報(待機)]
    water: {津別: 68.95}
- at: 80min
  given:
    warnings: [レベル3大雨警報, 水防警報(出動)]
    water: {津別: 69.86}
- at: 120min
  given:
    water: {津別: 70.42}
    river_bulletins: {網走川: 氾濫警戒情報}
- at: 160min
  given:
    water: {津別: 70.74}
    river_bulletins: {網走川: 氾濫危険情報}
- at: 200min
  say: 低気圧は東の海上へ抜けました。
  say_en: The low has moved out to sea.
  given:
    water: {津別: 70.91}
    rain: {網走川: {now: 3}}
- at: 320min
  say: 雨がやみ、洪水予報と水防警報は解除されました。
  say_en: The rain has stopped, and the flood forecast and the flood-fighting alert are released.
  given:
    warnings: []
    water: {津別: 69.60}
    rain: {網走川: {now: 0}}
    river_bulletins: {網走川: 解除}
- at: 330min
  given:
    water: {津別: 69.51}
