# A made-up earthquake and tsunami, for drills and the demo. The format is in docs/drills.md.
title: 神戸市消防局 早朝の地震と津波
title_en: An earthquake and tsunami at dawn in Kobe
start: 2026-11-05 05:20

steps:
- at: 0min
  say: 平日の早朝です。当直のほかは、まだ自宅にいます。
  say_en: It is early on a weekday. All but the night shift are still at home.
- at: 5min
  say: 南海トラフで大きな地震が起き、市内は長く強い揺れに見舞われました。
  say_en: A great earthquake has struck the Nankai Trough, and the city shook long and hard.
  given:
    intensity: {神戸市: 5強, 中央区: 6弱, 北区: 5弱}
- at: 8min
  given:
    tsunami: {兵庫県瀬戸内海沿岸: 津波警報}
  tsunami_height: 3m
  tsunami_arrives_in: 80min
- at: 30min
  say: 沖合で津波が観測され、到達予想が早まりました。
  say_en: The wave has been seen offshore, and is now expected sooner.
  given:
    tsunami: {兵庫県瀬戸内海沿岸: 津波警報}
  tsunami_height: 3m
  tsunami_arrives_in: 40min
- at: 70min
  say: 第1波が神戸港に到達しました。
  say_en: The first wave has reached the port.
- at: 120min
  say: 潮位の変動は小さくなりました。
  say_en: The sea has calmed.
  given:
    tsunami: {兵庫県瀬戸内海沿岸: 解除}
- at: 125min
