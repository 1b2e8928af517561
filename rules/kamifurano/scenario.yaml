# A made-up storm, for drills and the demo. The format is in docs/drills.md.
title: 上富良野町 富良野川の増水
title_en: The Furano River rises in Kamifurano
start: 2026-08-20 09:00

steps:
- at: 0min
  say: 十勝岳の山麓で、朝から雨が降り続いています。
  say_en: It has been raining on the slopes of Mount Tokachi since morning.
  given:
    water: {上富良野: [204.10, 204.14, 204.20, 204.27]}
    rain: {富良野川: {now: 9}}
- at: 30min
  given:
    warnings: [レベル3大雨警報]
    water: {上富良野: 204.62}
    rain: {富良野川: {now: 16}}
- at: 70min
  given:
    water: {上富良野: 205.40}
    rain: {富良野川: {now: 19}}
- at: 80min
  given:
    water: {上富良野: 205.62}
- at: 120min
  say: 上流で雨がさらに強まる予想です。
  say_en: Heavier rain is forecast upstream.
  given:
    water: {上富良野: 206.35}
    rain: {富良野川: {now: 32, forecast: 30}}
- at: 170min
  say: 雨雲は東へ抜けていきます。
  say_en: The rain is moving off to the east.
  given:
    water: {上富良野: 206.88}
    rain: {富良野川: {now: 7, forecast: 2}}
- at: 260min
  say: 雨がやみました。
  say_en: The rain has stopped.
  given:
    warnings: []
    water: {上富良野: 205.30}
    rain: {富良野川: {now: 0, forecast: 0}}
- at: 270min
  given:
    water: {上富良野: 205.18}
