# A made-up storm, for drills and the demo. The format is in docs/drills.md.
title: 登別市 夜の大雨
title_en: A night of heavy rain in Noboribetsu
start: 2026-08-10 20:00

steps:
- at: 0min
  say: 前線が停滞し、登別市で雨が強まってきました。
  say_en: A front has stalled, and the rain over Noboribetsu is getting heavier.
  given:
    warnings: [レベル2大雨注意報]
    water: {来福橋: [0.92, 0.95, 0.99, 1.04, 1.10]}
    rain: {胆振幌別川(ダム下流): {now: 8}}
- at: 20min
  given:
    warnings: [レベル3大雨警報]
    water: {来福橋: 1.31}
    rain: {胆振幌別川(ダム下流): {now: 14}}
    kikikuru: {胆振幌別川(ダム下流): 黄}
- at: 50min
  given:
    water: {来福橋: 1.78}
    rain: {胆振幌別川(ダム下流): {now: 18}}
- at: 80min
  given:
    water: {来福橋: 1.96}
    rain: {胆振幌別川(ダム下流): {now: 19}}
    kikikuru: {胆振幌別川(ダム下流): 赤}
- at: 110min
  say: 雨はやまず、胆振幌別川の水位は上がり続けています。
  say_en: The rain goes on, and the Iburi-Horobetsu River is still rising.
  given:
    warnings: [レベル4大雨危険警報]
    water: {来福橋: 2.07}
- at: 130min
  given:
    water: {来福橋: 2.19}
- at: 140min
  given:
    water: {来福橋: 2.28, 相生橋: 2.80}
    kikikuru: {胆振幌別川(ダム下流): 紫}
- at: 180min
  say: 雨は峠を越えました。水位が下がるのを待ちます。
  say_en: The worst of the rain has passed. Now the river has to fall.
  given:
    water: {来福橋: 2.52, 相生橋: 2.95}
    rain: {胆振幌別川(ダム下流): {now: 6}}
- at: 230min
  given:
    warnings: [レベル3大雨警報]
    water: {来福橋: 2.23}
    rain: {胆振幌別川(ダム下流): {now: 2}}
    kikikuru: {胆振幌別川(ダム下流): 黄}
- at: 270min
  say: 雨がやみました。
  say_en: The rain has stopped.
  given:
    warnings: []
    water: {来福橋: 1.64, 相生橋: 2.45}
    rain: {胆振幌別川(ダム下流): {now: 0}}
    kikikuru: {胆振幌別川(ダム下流): 白}
- at: 280min
  given:
    water: {来福橋: 1.55, 相生橋: 2.40}
