# A made-up storm, for drills and the demo. The format is in docs/drills.md.
title: 深川市 休日の多度志川の増水
title_en: The Tadoshi River rises on a Sunday in Fukagawa
start: 2026-07-05 05:00

steps:
- at: 0min
  say: 日曜日の早朝です。庁舎にいるのは当直だけです。
  say_en: It is early on a Sunday, and only the duty officer is in the city hall.
  given:
    water: {多度志(多度志川): [61.90, 61.96, 62.03, 62.12]}
    rain: {多度志川: {now: 11}}
- at: 20min
  given:
    warnings: [レベル3大雨警報]
    water: {多度志(多度志川): 62.40}
    rain: {多度志川: {now: 18}}
    kikikuru: {多度志川: 黄}
- at: 80min
  given:
    water: {多度志(多度志川): 63.32}
    kikikuru: {多度志川: 赤}
- at: 130min
  say: 巡視中の職員から、多度志川の堤防で水が漏れていると連絡がありました。
  say_en: A patrol reports water leaking through the levee of the Tadoshi River.
  given:
    water: {多度志(多度志川): 63.58}
    reports: {多度志川: [levee_major]}
- at: 170min
  given:
    water: {多度志(多度志川): 63.76}
    rain: {多度志川: {now: 5}}
- at: 270min
  say: 雨がやみ、水防団が漏水を止めました。
  say_en: The rain has stopped, and the flood brigade has stopped the leak.
  given:
    warnings: []
    water: {多度志(多度志川): 62.80}
    rain: {多度志川: {now: 0}}
    kikikuru: {多度志川: 白}
    reports: {多度志川: []}
- at: 280min
  given:
    water: {多度志(多度志川): 62.72}
