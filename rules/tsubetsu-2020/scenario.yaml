# A made-up flood, for drills and the demo. The format is in docs/drills.md.
title: 津別町 網走川の融雪出水
title_en: Snowmelt swells the Abashiri River in Tsubetsu
start: 2026-04-21 10:00

steps:
- at: 0min
  say: 暖かい雨で、山の雪解けが一気に進んでいます。
  say_en: Warm rain is melting the snow in the hills.
  given:
    water: {津別: [68.62, 68.68, 68.75, 68.83]}
    rain: {網走川: {now: 7}}
- at: 120min
  given:
    water: {津別: 70.15}
    water_forecast: {津別: 70.80}
- at: 180min
  given:
    water: {津別: 70.78}
- at: 300min
  say: 雨がやみ、気温も下がりました。
  say_en: The rain has stopped, and the air has cooled.
  given:
    water: {津別: 69.70}
    water_forecast: {津別: 69.20}
    rain: {網走川: {now: 0}}
- at: 310min
  given:
    water: {津別: 69.62}
