# The answers are model-labelled from the text of the plan.
plan: tsubetsu-2020
cases:
- name: a quiet day
  given: {}
  expect: {levels: {}, posture: null, notices: []}

# 網走川
- name: 津別 reaches 70.50 and is to rise
  given: {water: {津別: 70.50}, water_forecast: {津別: 70.51}}
  expect: {levels: {網走川: 3}, met: {網走川: [3-1]}}
- name: 津別 reaches 70.50 and is to stay there
  given: {water: {津別: 70.50}, water_forecast: {津別: 70.50}}
  expect: {levels: {}, unmet: {網走川: [3-1]}}
- name: 津別 is to reach 70.70
  given: {water_forecast: {津別: 70.70}}
  expect: {levels: {網走川: 3}, met: {網走川: [3-1]}}
- name: 津別 is to stop just under 70.70
  given: {water_forecast: {津別: 70.69}}
  expect: {levels: {}, unmet: {網走川: [3-1]}}
- name: 津別 reaches 70.70
  given: {water: {津別: 70.70}}
  expect: {levels: {網走川: 4}, met: {網走川: [4-1]}}
- name: 津別 is a centimetre under 70.70
  given: {water: {津別: 70.69}}
  expect: {levels: {}, unmet: {網走川: [4-1]}}
- name: this edition has no level 4 on a forecast
  given: {water: {津別: 70.40}, water_forecast: {津別: 71.00}, confirmed: {網走川: [4-1]}}
  expect: {levels: {網走川: 3}, unmet: {網走川: [4-1]}}
- name: overflow on the river
  given: {reports: {網走川: [overflow]}}
  expect: {levels: {網走川: 5}, met: {網走川: [5-1]}}
- name: levee_failing on the river is not overflow
  given: {reports: {網走川: [levee_failing]}}
  expect: {levels: {}, unmet: {網走川: [5-1]}}
- name: a river bulletin of level 2
  given: {river_bulletins: {網走川: 氾濫注意情報}}
  expect: {levels: {}, unmet: {網走川: [3-1]}}
- name: a river bulletin of level 3
  given: {river_bulletins: {網走川: 氾濫警戒情報}}
  expect: {levels: {網走川: 3}, met: {網走川: [3-1]}, unmet: {網走川: [4-1]}}
- name: a river bulletin of level 4
  given: {river_bulletins: {網走川: 氾濫危険情報}}
  expect: {levels: {網走川: 4}, met: {網走川: [4-1]}, unmet: {網走川: [5-1]}}
- name: a river bulletin of level 5
  given: {river_bulletins: {網走川: 氾濫発生情報}}
  expect: {levels: {網走川: 5}, met: {網走川: [5-1]}}
- name: gauged rivers are falling, under their marks and dry
  given: {issued: {網走川: 4}, water: {津別: [70.50, 70.45, 70.40, 70.35, 70.30, 70.25, 70.20]}}
  expect: {lift: [網走川]}
- name: they are falling, but a millimetre an hour still comes
  given:
    issued: {網走川: 4}
    water: {津別: [70.50, 70.45, 70.40, 70.35, 70.30, 70.25, 70.20]}
    rain: {網走川: {now: 1}}
  expect: {lift: [], unmet: {網走川: [lift]}}
- name: they are falling, but still at their marks
  given: {issued: {網走川: 5}, water: {津別: [71.00, 70.95, 70.90, 70.85, 70.80, 70.75, 70.70]}}
  expect: {lift: [], unmet: {網走川: [lift]}}

# The brigade
- name: 水防警報(解除)
  given: {warnings: [水防警報(解除)]}
  expect: {posture: null, unmet: {待機: [1]}}
- name: 水防警報(待機)
  given: {warnings: [水防警報(待機)]}
  expect: {posture: 待機, unmet: {準備: [1]}}
- name: 水防警報(準備)
  given: {warnings: [水防警報(準備)]}
  expect: {posture: 準備, unmet: {出動: [1]}}
- name: 水防警報(出動)
  given: {warnings: [水防警報(出動)]}
  expect: {posture: 出動, unmet: {警戒: [1]}}
- name: 水防警報(警戒)
  given: {warnings: [水防警報(警戒)]}
  expect: {posture: 警戒}
- name: 指示 is the same stage as 警戒
  given: {warnings: [水防警報(指示)]}
  expect: {posture: 警戒}
- name: 津別 reaches 68.90
  given: {water: {津別: 68.90}}
  expect: {posture: 待機}
- name: 津別 is a centimetre under 68.90
  given: {water: {津別: 68.89}}
  expect: {posture: null, unmet: {待機: [2]}}
- name: 津別 reaches 69.80
  given: {water: {津別: 69.80}}
  expect: {posture: 出動}
- name: 津別 is a centimetre under 69.80
  given: {water: {津別: 69.79}}
  expect: {posture: 待機, unmet: {出動: [2]}}
- name: the gauge outranks a lower stage
  given: {water: {津別: 69.80}, warnings: [水防警報(準備)]}
  expect: {posture: 出動}

# The agency's index criteria
- name: 大雨注意報 at surface 6
  given: {index: {surface: 6}}
  expect: {notices: [大雨注意報], met: {大雨注意報: [表面]}}
- name: no 大雨注意報 by 表面 at surface 5.9
  given: {index: {surface: 5.9}}
  expect: {notices: [], unmet: {大雨注意報: [表面]}}
- name: 大雨注意報 at soil 73
  given: {index: {soil: 73}}
  expect: {notices: [大雨注意報], met: {大雨注意報: [土壌]}}
- name: no 大雨注意報 by 土壌 at soil 72.9
  given: {index: {soil: 72.9}}
  expect: {notices: [], unmet: {大雨注意報: [土壌]}}
- name: 大雨警報 at surface 8
  given: {index: {surface: 8}}
  expect: {notices: [大雨警報], met: {大雨警報: [表面]}}
- name: no 大雨警報 by 表面 at surface 7.9
  given: {index: {surface: 7.9}}
  expect: {notices: [大雨注意報], unmet: {大雨警報: [表面]}}
- name: 大雨警報 at soil 132
  given: {index: {soil: 132}}
  expect: {notices: [大雨警報], met: {大雨警報: [土壌]}}
- name: no 大雨警報 by 土壌 at soil 131.9
  given: {index: {soil: 131.9}}
  expect: {notices: [大雨注意報], unmet: {大雨警報: [土壌]}}
- name: 洪水注意報 at 網走川 14.4
  given: {index: {basin: {網走川: 14.4}}}
  expect: {notices: [洪水注意報], met: {洪水注意報: [網走川]}}
- name: no 洪水注意報 by 網走川 at 網走川 14.3
  given: {index: {basin: {網走川: 14.3}}}
  expect: {notices: [], unmet: {洪水注意報: [網走川]}}
- name: 洪水注意報 at 津別川 13.1
  given: {index: {basin: {津別川: 13.1}}}
  expect: {notices: [洪水注意報], met: {洪水注意報: [津別川]}}
- name: no 洪水注意報 by 津別川 at 津別川 13.0
  given: {index: {basin: {津別川: 13.0}}}
  expect: {notices: [], unmet: {洪水注意報: [津別川]}}
- name: 洪水注意報 at surface 5, 網走川 14.4
  given: {index: {surface: 5, basin: {網走川: 14.4}}}
  expect: {notices: [洪水注意報], met: {洪水注意報: [複合-網走川]}}
- name: no 洪水注意報 by 複合-網走川 at surface 4.9, 網走川 14.4
  given: {index: {surface: 4.9, basin: {網走川: 14.4}}}
  expect: {notices: [洪水注意報], unmet: {洪水注意報: [複合-網走川]}}
- name: 洪水注意報 at surface 5, 津別川 12
  given: {index: {surface: 5, basin: {津別川: 12}}}
  expect: {notices: [洪水注意報], met: {洪水注意報: [複合-津別川]}}
- name: no 洪水注意報 by 複合-津別川 at surface 5, 津別川 11.9
  given: {index: {surface: 5, basin: {津別川: 11.9}}}
  expect: {notices: [], unmet: {洪水注意報: [複合-津別川]}}
- name: 洪水警報 at 網走川 18
  given: {index: {basin: {網走川: 18}}}
  expect: {notices: [洪水警報], met: {洪水警報: [網走川]}}
- name: no 洪水警報 by 網走川 at 網走川 17.9
  given: {index: {basin: {網走川: 17.9}}}
  expect: {notices: [洪水注意報], unmet: {洪水警報: [網走川]}}
- name: 洪水警報 at 津別川 16.4
  given: {index: {basin: {津別川: 16.4}}}
  expect: {notices: [洪水警報], met: {洪水警報: [津別川]}}
- name: no 洪水警報 by 津別川 at 津別川 16.3
  given: {index: {basin: {津別川: 16.3}}}
  expect: {notices: [洪水注意報], unmet: {洪水警報: [津別川]}}
- name: 洪水警報 at surface 5, 網走川 16.2
  given: {index: {surface: 5, basin: {網走川: 16.2}}}
  expect: {notices: [洪水警報], met: {洪水警報: [複合-網走川]}}
- name: no 洪水警報 by 複合-網走川 at surface 5, 網走川 16.1
  given: {index: {surface: 5, basin: {網走川: 16.1}}}
  expect: {notices: [洪水注意報], unmet: {洪水警報: [複合-網走川]}}

# Edges, model-labelled from the document alone, without sight of plan.yaml
- name: the misprint is not read
  given: {index: {surface: 5, basin: {網走川: 12}}}
  expect: {notices: []}
- name: the old compound warning
  given: {index: {surface: 5, soil: 132, basin: {網走川: 16.2}}}
  expect: {notices: [大雨警報, 洪水警報]}
