# The answers are model-labelled from the text of the plan.
plan: noboribetsu
cases:
- name: a quiet day
  given: {}
  expect: {levels: {}, lift: [], posture: null}

# 胆振幌別川(ダム下流)
- name: 来福橋 reaches 1.93
  given: {water: {来福橋: 1.93}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, met: {胆振幌別川(ダム下流): [3-1]}}
- name: 来福橋 is a centimetre under 1.93
  given: {water: {来福橋: 1.92}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-1]}}
- name: 来福橋 reaches 2.22
  given: {water: {来福橋: 2.22}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [4-1]}}
- name: 来福橋 is a centimetre under 2.22
  given: {water: {来福橋: 2.21}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unmet: {胆振幌別川(ダム下流): [4-1]}}
- name: 来福橋 reaches 3.15
  given: {water: {来福橋: 3.15}}
  expect: {levels: {胆振幌別川(ダム下流): 5}, met: {胆振幌別川(ダム下流): [5-2]}}
- name: 来福橋 is a centimetre under 3.15
  given: {water: {来福橋: 3.14}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unmet: {胆振幌別川(ダム下流): [5-2]}}
- name: 来福橋 is above 1.76 with 赤
  given: {water: {来福橋: 1.77}, warnings: [レベル3大雨警報], kikikuru: {胆振幌別川(ダム下流): 赤}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, met: {胆振幌別川(ダム下流): [3-4]}}
- name: 来福橋 is at 1.76, not above it, with 赤
  given: {water: {来福橋: 1.76}, warnings: [レベル3大雨警報], kikikuru: {胆振幌別川(ダム下流): 赤}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-4]}}
- name: 来福橋 is above 1.93 with 紫
  given: {water: {来福橋: 1.94}, warnings: [レベル4大雨危険警報], kikikuru: {胆振幌別川(ダム下流): 紫}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [4-4]}}
- name: 来福橋 is at 1.93, not above it, with 紫
  given: {water: {来福橋: 1.93}, warnings: [レベル4大雨危険警報], kikikuru: {胆振幌別川(ダム下流): 紫}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unmet: {胆振幌別川(ダム下流): [4-4]}}
- name: 来福橋 is above 2.22 with 黒
  given: {water: {来福橋: 2.23}, kikikuru: {胆振幌別川(ダム下流): 黒}}
  expect: {levels: {胆振幌別川(ダム下流): 5}, met: {胆振幌別川(ダム下流): [5-5]}}
- name: 来福橋 is at 2.22, not above it, with 黒
  given: {water: {来福橋: 2.22}, kikikuru: {胆振幌別川(ダム下流): 黒}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unmet: {胆振幌別川(ダム下流): [5-5]}}
- name: 来福橋 is above 1.76 with 赤 and no warning
  given: {water: {来福橋: 1.77}, kikikuru: {胆振幌別川(ダム下流): 赤}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-4]}}
- name: 来福橋 is above 1.93 with heavy rain coming, and an officer says yes
  given:
    water: {来福橋: 1.94}
    rain: {胆振幌別川(ダム下流): {forecast: 20}}
    confirmed: {胆振幌別川(ダム下流): [4-4]}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [4-4]}}
- name: 来福橋 is above 1.93 with heavy rain coming, unanswered
  given: {water: {来福橋: 1.94}, rain: {胆振幌別川(ダム下流): {forecast: 20}}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unknown: {胆振幌別川(ダム下流): [4-4]}}
- name: 来福橋 is above 1.93 with heavy rain coming, and an officer says no
  given: {water: {来福橋: 1.94}, rain: {胆振幌別川(ダム下流): {forecast: 20}}, denied: {胆振幌別川(ダム下流): [4-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unmet: {胆振幌別川(ダム下流): [4-4]}}

# 来馬川(下流)
- name: 相生橋 reaches 3.51
  given: {water: {相生橋: 3.51}}
  expect: {levels: {来馬川(下流): 3}, met: {来馬川(下流): [3-1]}}
- name: 相生橋 is a centimetre under 3.51
  given: {water: {相生橋: 3.50}}
  expect: {levels: {}, unmet: {来馬川(下流): [3-1]}}
- name: 相生橋 reaches 3.70
  given: {water: {相生橋: 3.70}}
  expect: {levels: {来馬川(下流): 4}, met: {来馬川(下流): [4-1]}}
- name: 相生橋 is a centimetre under 3.70
  given: {water: {相生橋: 3.69}}
  expect: {levels: {来馬川(下流): 3}, unmet: {来馬川(下流): [4-1]}}
- name: 相生橋 reaches 5.38
  given: {water: {相生橋: 5.38}}
  expect: {levels: {来馬川(下流): 5}, met: {来馬川(下流): [5-2]}}
- name: 相生橋 is a centimetre under 5.38
  given: {water: {相生橋: 5.37}}
  expect: {levels: {来馬川(下流): 4}, unmet: {来馬川(下流): [5-2]}}
- name: 相生橋 is above 3.01 with 赤
  given: {water: {相生橋: 3.02}, warnings: [レベル3大雨警報], kikikuru: {来馬川(下流): 赤}}
  expect: {levels: {来馬川(下流): 3}, met: {来馬川(下流): [3-3]}}
- name: 相生橋 is at 3.01, not above it, with 赤
  given: {water: {相生橋: 3.01}, warnings: [レベル3大雨警報], kikikuru: {来馬川(下流): 赤}}
  expect: {levels: {}, unmet: {来馬川(下流): [3-3]}}
- name: 相生橋 is above 3.51 with 紫
  given: {water: {相生橋: 3.52}, warnings: [レベル4大雨危険警報], kikikuru: {来馬川(下流): 紫}}
  expect: {levels: {来馬川(下流): 4}, met: {来馬川(下流): [4-3]}}
- name: 相生橋 is at 3.51, not above it, with 紫
  given: {water: {相生橋: 3.51}, warnings: [レベル4大雨危険警報], kikikuru: {来馬川(下流): 紫}}
  expect: {levels: {来馬川(下流): 3}, unmet: {来馬川(下流): [4-3]}}
- name: 相生橋 is above 3.70 with 黒
  given: {water: {相生橋: 3.71}, kikikuru: {来馬川(下流): 黒}}
  expect: {levels: {来馬川(下流): 5}, met: {来馬川(下流): [5-4]}}
- name: 相生橋 is at 3.70, not above it, with 黒
  given: {water: {相生橋: 3.70}, kikikuru: {来馬川(下流): 黒}}
  expect: {levels: {来馬川(下流): 4}, unmet: {来馬川(下流): [5-4]}}
- name: 相生橋 is above 3.01 with 赤 and no warning
  given: {water: {相生橋: 3.02}, kikikuru: {来馬川(下流): 赤}}
  expect: {levels: {}, unmet: {来馬川(下流): [3-3]}}
- name: 相生橋 is above 3.51 with heavy rain coming, and an officer says yes
  given: {water: {相生橋: 3.52}, rain: {来馬川(下流): {forecast: 20}}, confirmed: {来馬川(下流): [4-3]}}
  expect: {levels: {来馬川(下流): 4}, met: {来馬川(下流): [4-3]}}
- name: 相生橋 is above 3.51 with heavy rain coming, unanswered
  given: {water: {相生橋: 3.52}, rain: {来馬川(下流): {forecast: 20}}}
  expect: {levels: {来馬川(下流): 3}, unknown: {来馬川(下流): [4-3]}}
- name: 相生橋 is above 3.51 with heavy rain coming, and an officer says no
  given: {water: {相生橋: 3.52}, rain: {来馬川(下流): {forecast: 20}}, denied: {来馬川(下流): [4-3]}}
  expect: {levels: {来馬川(下流): 3}, unmet: {来馬川(下流): [4-3]}}

# The gauge upstream, gates, pumps and the dam
- name: 来福橋 is above 1.76 and 小平岸橋 is rising, and an officer says yes
  given: {water: {来福橋: 1.77, 小平岸橋: [-2.5, -2.0]}, confirmed: {胆振幌別川(ダム下流): [3-3]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, met: {胆振幌別川(ダム下流): [3-3]}}
- name: 来福橋 is above 1.76 and 小平岸橋 is rising, unanswered
  given: {water: {来福橋: 1.77, 小平岸橋: [-2.5, -2.0]}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム下流): [3-3]}}
- name: 来福橋 is above 1.76 and 小平岸橋 is rising, and an officer says no
  given: {water: {来福橋: 1.77, 小平岸橋: [-2.5, -2.0]}, denied: {胆振幌別川(ダム下流): [3-3]}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-3]}}
- name: a yes to 3-3 counts for nothing with 来福橋 at 1.76
  given: {water: {来福橋: 1.76}, confirmed: {胆振幌別川(ダム下流): [3-3]}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-3]}}
- name: 来福橋 is above 1.93 and 小平岸橋 is rising, and an officer says yes
  given: {water: {来福橋: 1.94, 小平岸橋: [-2.5, -2.0]}, confirmed: {胆振幌別川(ダム下流): [4-3]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [4-3]}}
- name: 来福橋 is above 1.93 and 小平岸橋 is rising, unanswered
  given: {water: {来福橋: 1.94, 小平岸橋: [-2.5, -2.0]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unknown: {胆振幌別川(ダム下流): [4-3]}}
- name: 来福橋 is above 1.93 and 小平岸橋 is rising, and an officer says no
  given: {water: {来福橋: 1.94, 小平岸橋: [-2.5, -2.0]}, denied: {胆振幌別川(ダム下流): [4-3]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unmet: {胆振幌別川(ダム下流): [4-3]}}
- name: a yes to 4-3 counts for nothing with 来福橋 at 1.93
  given: {water: {来福橋: 1.93}, confirmed: {胆振幌別川(ダム下流): [4-3]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unmet: {胆振幌別川(ダム下流): [4-3]}}
- name: 来福橋 is above 2.22 and 小平岸橋 is rising, and an officer says yes
  given: {water: {来福橋: 2.23, 小平岸橋: [-2.5, -2.0]}, confirmed: {胆振幌別川(ダム下流): [5-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 5}, met: {胆振幌別川(ダム下流): [5-4]}}
- name: 来福橋 is above 2.22 and 小平岸橋 is rising, unanswered
  given: {water: {来福橋: 2.23, 小平岸橋: [-2.5, -2.0]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unknown: {胆振幌別川(ダム下流): [5-4]}}
- name: 来福橋 is above 2.22 and 小平岸橋 is rising, and an officer says no
  given: {water: {来福橋: 2.23, 小平岸橋: [-2.5, -2.0]}, denied: {胆振幌別川(ダム下流): [5-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unmet: {胆振幌別川(ダム下流): [5-4]}}
- name: a yes to 5-4 counts for nothing with 来福橋 at 2.22
  given: {water: {来福橋: 2.22}, confirmed: {胆振幌別川(ダム下流): [5-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unmet: {胆振幌別川(ダム下流): [5-4]}}
- name: levee_minor on the two main rivers
  given: {reports: {胆振幌別川(ダム下流): [levee_minor], 来馬川(下流): [levee_minor]}}
  expect: {levels: {胆振幌別川(ダム下流): 3, 来馬川(下流): 3}, met: {胆振幌別川(ダム下流): [3-2], 来馬川(下流): [3-2]}}
- name: flooding on the two main rivers is not levee_minor
  given: {reports: {胆振幌別川(ダム下流): [flooding], 来馬川(下流): [flooding]}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム下流): [3-2], 来馬川(下流): [3-2]}}
- name: gate_failure on the two main rivers
  given: {reports: {胆振幌別川(ダム下流): [gate_failure], 来馬川(下流): [gate_failure]}}
  expect: {levels: {胆振幌別川(ダム下流): 3, 来馬川(下流): 3}, met: {胆振幌別川(ダム下流): [3-2], 来馬川(下流): [3-2]}}
- name: a stopped pump counts for 胆振幌別川 alone
  given: {reports: {胆振幌別川(ダム下流): [pump_stop], 来馬川(下流): [pump_stop]}}
  expect:
    levels: {胆振幌別川(ダム下流): 3}
    met: {胆振幌別川(ダム下流): [3-2]}
    unmet: {来馬川(下流): [3-2]}
    questions: {胆振幌別川(ダム下流): [4-2, 5-3]}
- name: levee_major on the two main rivers
  given: {reports: {胆振幌別川(ダム下流): [levee_major], 来馬川(下流): [levee_major]}}
  expect: {levels: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4}, met: {胆振幌別川(ダム下流): [4-2], 来馬川(下流): [4-2]}}
- name: levee_minor on the two main rivers is not levee_major
  given: {reports: {胆振幌別川(ダム下流): [levee_minor], 来馬川(下流): [levee_minor]}}
  expect: {levels: {胆振幌別川(ダム下流): 3, 来馬川(下流): 3}, unmet: {胆振幌別川(ダム下流): [4-2], 来馬川(下流): [4-2]}}
- name: dam_release on the two main rivers
  given: {reports: {胆振幌別川(ダム下流): [dam_release], 来馬川(下流): [dam_release]}}
  expect: {levels: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4}, met: {胆振幌別川(ダム下流): [4-2], 来馬川(下流): [4-2]}}
- name: a failed gate can be judged level 4 on 胆振幌別川 alone
  given:
    reports: {胆振幌別川(ダム下流): [gate_failure], 来馬川(下流): [gate_failure]}
    confirmed: {胆振幌別川(ダム下流): [4-2], 来馬川(下流): [4-2]}
  expect: {levels: {胆振幌別川(ダム下流): 4, 来馬川(下流): 3}}
- name: the dam is releasing, and an officer says yes
  given:
    reports: {胆振幌別川(ダム下流): [dam_release], 来馬川(下流): [dam_release]}
    confirmed: {胆振幌別川(ダム下流): [5-3], 来馬川(下流): [5-3]}
  expect: {levels: {胆振幌別川(ダム下流): 5, 来馬川(下流): 5}, met: {胆振幌別川(ダム下流): [5-3], 来馬川(下流): [5-3]}}
- name: the dam is releasing, unanswered
  given: {reports: {胆振幌別川(ダム下流): [dam_release], 来馬川(下流): [dam_release]}}
  expect: {levels: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4}, unknown: {胆振幌別川(ダム下流): [5-3], 来馬川(下流): [5-3]}}
- name: the dam is releasing, and an officer says no
  given:
    reports: {胆振幌別川(ダム下流): [dam_release], 来馬川(下流): [dam_release]}
    denied: {胆振幌別川(ダム下流): [5-3], 来馬川(下流): [5-3]}
  expect: {levels: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4}, unmet: {胆振幌別川(ダム下流): [5-3], 来馬川(下流): [5-3]}}

# The two sections with no gauge
- name: levee_minor on the upper sections
  given: {reports: {胆振幌別川(ダム上流): [levee_minor], 来馬川(上流): [levee_minor]}}
  expect: {levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}, met: {胆振幌別川(ダム上流): [3-1], 来馬川(上流): [3-1]}}
- name: gate_failure on the upper sections is not levee_minor
  given: {reports: {胆振幌別川(ダム上流): [gate_failure], 来馬川(上流): [gate_failure]}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム上流): [3-1], 来馬川(上流): [3-1]}}
- name: levee_major on the upper sections
  given: {reports: {胆振幌別川(ダム上流): [levee_major], 来馬川(上流): [levee_major]}}
  expect: {levels: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4}, met: {胆振幌別川(ダム上流): [4-1], 来馬川(上流): [4-1]}}
- name: levee_minor on the upper sections is not levee_major
  given: {reports: {胆振幌別川(ダム上流): [levee_minor], 来馬川(上流): [levee_minor]}}
  expect: {levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}, unmet: {胆振幌別川(ダム上流): [4-1], 来馬川(上流): [4-1]}}
- name: a warning and 赤 on the upper sections
  given: {warnings: [レベル3大雨警報], kikikuru: {胆振幌別川(ダム上流): 赤, 来馬川(上流): 赤}}
  expect:
    levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}
    met: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}
    new_districts: {胆振幌別川(ダム上流): [鉱山町], 来馬川(上流): [柏木町5丁目, 常盤町6丁目]}
- name: a warning and 黄 on the upper sections
  given: {warnings: [レベル3大雨警報], kikikuru: {胆振幌別川(ダム上流): 黄, 来馬川(上流): 黄}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: the old flood warning and 赤
  given: {warnings: [洪水警報], kikikuru: {胆振幌別川(ダム上流): 赤, 来馬川(上流): 赤}}
  expect: {levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}, met: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: the old landslide warning and 赤
  given: {warnings: [大雨警報(土砂災害)], kikikuru: {胆振幌別川(ダム上流): 赤, 来馬川(上流): 赤}}
  expect: {levels: {}, unmet: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: a danger warning and 紫 on the upper sections
  given: {warnings: [レベル4大雨危険警報], kikikuru: {胆振幌別川(ダム上流): 紫, 来馬川(上流): 紫}}
  expect: {levels: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4}, met: {胆振幌別川(ダム上流): [4-2], 来馬川(上流): [4-2]}}
- name: a plain warning and 紫 on the upper sections
  given: {warnings: [レベル3大雨警報], kikikuru: {胆振幌別川(ダム上流): 紫, 来馬川(上流): 紫}}
  expect: {levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}, unmet: {胆振幌別川(ダム上流): [4-2], 来馬川(上流): [4-2]}}
- name: heavy rain is coming to the upper sections, and an officer says yes
  given:
    rain: {胆振幌別川(ダム上流): {forecast: 20}, 来馬川(上流): {forecast: 20}}
    confirmed: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}
  expect: {levels: {胆振幌別川(ダム上流): 3, 来馬川(上流): 3}, met: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: heavy rain is coming to the upper sections, unanswered
  given: {rain: {胆振幌別川(ダム上流): {forecast: 20}, 来馬川(上流): {forecast: 20}}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: heavy rain is coming to the upper sections, and an officer says no
  given:
    rain: {胆振幌別川(ダム上流): {forecast: 20}, 来馬川(上流): {forecast: 20}}
    denied: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}
  expect: {levels: {}, unmet: {胆振幌別川(ダム上流): [3-2], 来馬川(上流): [3-2]}}
- name: 19 mm an hour raises no question
  given: {rain: {胆振幌別川(ダム上流): {forecast: 19}, 来馬川(上流): {forecast: 19}}}
  expect: {levels: {}, questions: {胆振幌別川(ダム上流): [], 来馬川(上流): []}}
- name: a warning with no forecast to be had raises the question
  given: {warnings: [レベル3大雨警報], rain: {胆振幌別川(ダム上流): {forecast: null}}}
  expect: {levels: {}, questions: {胆振幌別川(ダム上流): [3-2, 4-2]}}

# 登別川, 登別橋
- name: 登別橋 is above 7.80 with a seeping levee
  given: {water: {登別橋: 7.81}, reports: {登別川: [levee_minor]}}
  expect: {levels: {登別川: 3}, met: {登別川: [3-1]}}
- name: 登別橋 is at 7.80 with a seeping levee
  given: {water: {登別橋: 7.80}, reports: {登別川: [levee_minor]}}
  expect: {levels: {}, unmet: {登別川: [3-1]}}
- name: 登別橋 reaches 7.80 with a warning and 赤
  given: {water: {登別橋: 7.80}, warnings: [レベル3大雨警報], kikikuru: {登別川: 赤}}
  expect: {levels: {登別川: 3}, met: {登別川: [3-2]}}
- name: 登別橋 is just under 7.80 with a warning and 赤
  given: {water: {登別橋: 7.79}, warnings: [レベル3大雨警報], kikikuru: {登別川: 赤}}
  expect: {levels: {}, unmet: {登別川: [3-2]}}
- name: 登別橋 reaches 8.68
  given: {water: {登別橋: 8.68}}
  expect: {levels: {登別川: 4}, met: {登別川: [4-1]}}
- name: 登別橋 is a centimetre under 8.68
  given: {water: {登別橋: 8.67}}
  expect: {levels: {}, unmet: {登別川: [4-1]}}
- name: 登別橋 is above 8.68 with 黒
  given: {water: {登別橋: 8.69}, kikikuru: {登別川: 黒}}
  expect: {levels: {登別川: 5}, met: {登別川: [5-2]}}
- name: 登別橋 is at 8.68 with 黒
  given: {water: {登別橋: 8.68}, kikikuru: {登別川: 黒}}
  expect: {levels: {登別川: 4}, unmet: {登別川: [5-2]}}

# クスリサンベツ川, 弥生橋
- name: 弥生橋 is above -2.61 with a seeping levee
  given: {water: {弥生橋: -2.60}, reports: {クスリサンベツ川: [levee_minor]}}
  expect: {levels: {クスリサンベツ川: 3}, met: {クスリサンベツ川: [3-1]}}
- name: 弥生橋 is at -2.61 with a seeping levee
  given: {water: {弥生橋: -2.61}, reports: {クスリサンベツ川: [levee_minor]}}
  expect: {levels: {}, unmet: {クスリサンベツ川: [3-1]}}
- name: 弥生橋 reaches -2.61 with a warning and 赤
  given: {water: {弥生橋: -2.61}, warnings: [レベル3大雨警報], kikikuru: {クスリサンベツ川: 赤}}
  expect: {levels: {クスリサンベツ川: 3}, met: {クスリサンベツ川: [3-2]}}
- name: 弥生橋 is just under -2.61 with a warning and 赤
  given: {water: {弥生橋: -2.62}, warnings: [レベル3大雨警報], kikikuru: {クスリサンベツ川: 赤}}
  expect: {levels: {}, unmet: {クスリサンベツ川: [3-2]}}
- name: 弥生橋 reaches -0.60
  given: {water: {弥生橋: -0.60}}
  expect: {levels: {クスリサンベツ川: 4}, met: {クスリサンベツ川: [4-1]}}
- name: 弥生橋 is a centimetre under -0.60
  given: {water: {弥生橋: -0.61}}
  expect: {levels: {}, unmet: {クスリサンベツ川: [4-1]}}
- name: 弥生橋 is above -0.60 with 黒
  given: {water: {弥生橋: -0.59}, kikikuru: {クスリサンベツ川: 黒}}
  expect: {levels: {クスリサンベツ川: 5}, met: {クスリサンベツ川: [5-3]}}
- name: 弥生橋 is at -0.60 with 黒
  given: {water: {弥生橋: -0.60}, kikikuru: {クスリサンベツ川: 黒}}
  expect: {levels: {クスリサンベツ川: 4}, unmet: {クスリサンベツ川: [5-3]}}
- name: 弥生橋 reaches 0.00
  given: {water: {弥生橋: 0.00}}
  expect: {levels: {クスリサンベツ川: 5}, met: {クスリサンベツ川: [5-2]}}
- name: 弥生橋 is a centimetre under 0.00
  given: {water: {弥生橋: -0.01}}
  expect: {levels: {クスリサンベツ川: 4}, unmet: {クスリサンベツ川: [5-2]}}

# ポンアヨロ川, 明星橋
- name: 明星橋 is above -2.63 with a seeping levee
  given: {water: {明星橋: -2.62}, reports: {ポンアヨロ川: [levee_minor]}}
  expect: {levels: {ポンアヨロ川: 3}, met: {ポンアヨロ川: [3-1]}}
- name: 明星橋 is at -2.63 with a seeping levee
  given: {water: {明星橋: -2.63}, reports: {ポンアヨロ川: [levee_minor]}}
  expect: {levels: {}, unmet: {ポンアヨロ川: [3-1]}}
- name: 明星橋 reaches -2.63 with a warning and 赤
  given: {water: {明星橋: -2.63}, warnings: [レベル3大雨警報], kikikuru: {ポンアヨロ川: 赤}}
  expect: {levels: {ポンアヨロ川: 3}, met: {ポンアヨロ川: [3-2]}}
- name: 明星橋 is just under -2.63 with a warning and 赤
  given: {water: {明星橋: -2.64}, warnings: [レベル3大雨警報], kikikuru: {ポンアヨロ川: 赤}}
  expect: {levels: {}, unmet: {ポンアヨロ川: [3-2]}}
- name: 明星橋 reaches -0.60
  given: {water: {明星橋: -0.60}}
  expect: {levels: {ポンアヨロ川: 4}, met: {ポンアヨロ川: [4-1]}}
- name: 明星橋 is a centimetre under -0.60
  given: {water: {明星橋: -0.61}}
  expect: {levels: {}, unmet: {ポンアヨロ川: [4-1]}}
- name: 明星橋 is above -0.60 with 黒
  given: {water: {明星橋: -0.59}, kikikuru: {ポンアヨロ川: 黒}}
  expect: {levels: {ポンアヨロ川: 5}, met: {ポンアヨロ川: [5-3]}}
- name: 明星橋 is at -0.60 with 黒
  given: {water: {明星橋: -0.60}, kikikuru: {ポンアヨロ川: 黒}}
  expect: {levels: {ポンアヨロ川: 4}, unmet: {ポンアヨロ川: [5-3]}}
- name: 明星橋 reaches 0.00
  given: {water: {明星橋: 0.00}}
  expect: {levels: {ポンアヨロ川: 5}, met: {ポンアヨロ川: [5-2]}}
- name: 明星橋 is a centimetre under 0.00
  given: {water: {明星橋: -0.01}}
  expect: {levels: {ポンアヨロ川: 4}, unmet: {ポンアヨロ川: [5-2]}}

# 鷲別川, 上鷲別橋
- name: 上鷲別橋 is above 2.35 with a seeping levee
  given: {water: {上鷲別橋: 2.36}, reports: {鷲別川: [levee_minor]}}
  expect: {levels: {鷲別川: 3}, met: {鷲別川: [3-1]}}
- name: 上鷲別橋 is at 2.35 with a seeping levee
  given: {water: {上鷲別橋: 2.35}, reports: {鷲別川: [levee_minor]}}
  expect: {levels: {}, unmet: {鷲別川: [3-1]}}
- name: 上鷲別橋 reaches 2.35 with a warning and 赤
  given: {water: {上鷲別橋: 2.35}, warnings: [レベル3大雨警報], kikikuru: {鷲別川: 赤}}
  expect: {levels: {鷲別川: 3}, met: {鷲別川: [3-2]}}
- name: 上鷲別橋 is just under 2.35 with a warning and 赤
  given: {water: {上鷲別橋: 2.34}, warnings: [レベル3大雨警報], kikikuru: {鷲別川: 赤}}
  expect: {levels: {}, unmet: {鷲別川: [3-2]}}
- name: 上鷲別橋 reaches 3.00
  given: {water: {上鷲別橋: 3.00}}
  expect: {levels: {鷲別川: 4}, met: {鷲別川: [4-1]}}
- name: 上鷲別橋 is a centimetre under 3.00
  given: {water: {上鷲別橋: 2.99}}
  expect: {levels: {}, unmet: {鷲別川: [4-1]}}
- name: 上鷲別橋 is above 3.00 with 黒
  given: {water: {上鷲別橋: 3.01}, kikikuru: {鷲別川: 黒}}
  expect: {levels: {鷲別川: 5}, met: {鷲別川: [5-2]}}
- name: 上鷲別橋 is at 3.00 with 黒
  given: {water: {上鷲別橋: 3.00}, kikikuru: {鷲別川: 黒}}
  expect: {levels: {鷲別川: 4}, unmet: {鷲別川: [5-2]}}

# 富岸川, 富徳橋
- name: 富徳橋 is above 4.92 with a seeping levee
  given: {water: {富徳橋: 4.93}, reports: {富岸川: [levee_minor]}}
  expect: {levels: {富岸川: 3}, met: {富岸川: [3-1]}}
- name: 富徳橋 is at 4.92 with a seeping levee
  given: {water: {富徳橋: 4.92}, reports: {富岸川: [levee_minor]}}
  expect: {levels: {}, unmet: {富岸川: [3-1]}}
- name: 富徳橋 reaches 4.92 with a warning and 赤
  given: {water: {富徳橋: 4.92}, warnings: [レベル3大雨警報], kikikuru: {富岸川: 赤}}
  expect: {levels: {富岸川: 3}, met: {富岸川: [3-2]}}
- name: 富徳橋 is just under 4.92 with a warning and 赤
  given: {water: {富徳橋: 4.91}, warnings: [レベル3大雨警報], kikikuru: {富岸川: 赤}}
  expect: {levels: {}, unmet: {富岸川: [3-2]}}
- name: 富徳橋 reaches 5.61
  given: {water: {富徳橋: 5.61}}
  expect: {levels: {富岸川: 4}, met: {富岸川: [4-1]}}
- name: 富徳橋 is a centimetre under 5.61
  given: {water: {富徳橋: 5.60}}
  expect: {levels: {}, unmet: {富岸川: [4-1]}}
- name: 富徳橋 is above 5.61 with 黒
  given: {water: {富徳橋: 5.62}, kikikuru: {富岸川: 黒}}
  expect: {levels: {富岸川: 5}, met: {富岸川: [5-2]}}
- name: 富徳橋 is at 5.61 with 黒
  given: {water: {富徳橋: 5.61}, kikikuru: {富岸川: 黒}}
  expect: {levels: {富岸川: 4}, unmet: {富岸川: [5-2]}}

# 富岸川, 西富岸橋
- name: 西富岸橋 is above -1.54 with a seeping levee
  given: {water: {西富岸橋: -1.53}, reports: {富岸川: [levee_minor]}}
  expect: {levels: {富岸川: 3}, met: {富岸川: [3-1]}}
- name: 西富岸橋 is at -1.54 with a seeping levee
  given: {water: {西富岸橋: -1.54}, reports: {富岸川: [levee_minor]}}
  expect: {levels: {}, unmet: {富岸川: [3-1]}}
- name: 西富岸橋 reaches -1.54 with a warning and 赤
  given: {water: {西富岸橋: -1.54}, warnings: [レベル3大雨警報], kikikuru: {富岸川: 赤}}
  expect: {levels: {富岸川: 3}, met: {富岸川: [3-2]}}
- name: 西富岸橋 is just under -1.54 with a warning and 赤
  given: {water: {西富岸橋: -1.55}, warnings: [レベル3大雨警報], kikikuru: {富岸川: 赤}}
  expect: {levels: {}, unmet: {富岸川: [3-2]}}
- name: 西富岸橋 reaches -0.60
  given: {water: {西富岸橋: -0.60}}
  expect: {levels: {富岸川: 4}, met: {富岸川: [4-1]}}
- name: 西富岸橋 is a centimetre under -0.60
  given: {water: {西富岸橋: -0.61}}
  expect: {levels: {}, unmet: {富岸川: [4-1]}}
- name: 西富岸橋 is above -0.60 with 黒
  given: {water: {西富岸橋: -0.59}, kikikuru: {富岸川: 黒}}
  expect: {levels: {富岸川: 5}, met: {富岸川: [5-2]}}
- name: 西富岸橋 is at -0.60 with 黒
  given: {water: {西富岸橋: -0.60}, kikikuru: {富岸川: 黒}}
  expect: {levels: {富岸川: 4}, unmet: {富岸川: [5-2]}}

# 岡志別川, うぐいす3号橋
- name: うぐいす3号橋 is above 12.89 with a seeping levee
  given: {water: {うぐいす3号橋: 12.90}, reports: {岡志別川: [levee_minor]}}
  expect: {levels: {岡志別川: 3}, met: {岡志別川: [3-1]}}
- name: うぐいす3号橋 is at 12.89 with a seeping levee
  given: {water: {うぐいす3号橋: 12.89}, reports: {岡志別川: [levee_minor]}}
  expect: {levels: {}, unmet: {岡志別川: [3-1]}}
- name: うぐいす3号橋 reaches 12.89 with a warning and 赤
  given: {water: {うぐいす3号橋: 12.89}, warnings: [レベル3大雨警報], kikikuru: {岡志別川: 赤}}
  expect: {levels: {岡志別川: 3}, met: {岡志別川: [3-2]}}
- name: うぐいす3号橋 is just under 12.89 with a warning and 赤
  given: {water: {うぐいす3号橋: 12.88}, warnings: [レベル3大雨警報], kikikuru: {岡志別川: 赤}}
  expect: {levels: {}, unmet: {岡志別川: [3-2]}}
- name: うぐいす3号橋 reaches 13.49
  given: {water: {うぐいす3号橋: 13.49}}
  expect: {levels: {岡志別川: 4}, met: {岡志別川: [4-1]}}
- name: うぐいす3号橋 is a centimetre under 13.49
  given: {water: {うぐいす3号橋: 13.48}}
  expect: {levels: {}, unmet: {岡志別川: [4-1]}}
- name: うぐいす3号橋 is above 13.49 with 黒
  given: {water: {うぐいす3号橋: 13.50}, kikikuru: {岡志別川: 黒}}
  expect: {levels: {岡志別川: 5}, met: {岡志別川: [5-2]}}
- name: うぐいす3号橋 is at 13.49 with 黒
  given: {water: {うぐいす3号橋: 13.49}, kikikuru: {岡志別川: 黒}}
  expect: {levels: {岡志別川: 4}, unmet: {岡志別川: [5-2]}}
- name: 西富岸橋 at the bank top has no level-5 clause of its own
  given: {water: {西富岸橋: 0.00}}
  expect: {levels: {富岸川: 4}}

# The six smaller rivers together
- name: levee_major on the smaller rivers
  given:
    reports: {登別川: [levee_major], クスリサンベツ川: [levee_major], ポンアヨロ川: [levee_major], 鷲別川: [levee_major], 富岸川: [levee_major], 岡志別川: [levee_major]}
  expect:
    levels: {登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    met: {登別川: [4-2], クスリサンベツ川: [4-2], ポンアヨロ川: [4-2], 鷲別川: [4-2], 富岸川: [4-2], 岡志別川: [4-2]}
- name: levee_minor on the smaller rivers is not levee_major
  given:
    reports: {登別川: [levee_minor], クスリサンベツ川: [levee_minor], ポンアヨロ川: [levee_minor], 鷲別川: [levee_minor], 富岸川: [levee_minor], 岡志別川: [levee_minor]}
  expect:
    levels: {}
    unmet: {登別川: [4-2], クスリサンベツ川: [4-2], ポンアヨロ川: [4-2], 鷲別川: [4-2], 富岸川: [4-2], 岡志別川: [4-2]}
- name: a danger warning and 紫 on the smaller rivers
  given:
    warnings: [レベル4大雨危険警報]
    kikikuru: {登別川: 紫, クスリサンベツ川: 紫, ポンアヨロ川: 紫, 鷲別川: 紫, 富岸川: 紫, 岡志別川: 紫}
  expect:
    levels: {登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    met: {登別川: [4-3], クスリサンベツ川: [4-3], ポンアヨロ川: [4-3], 鷲別川: [4-3], 富岸川: [4-3], 岡志別川: [4-3]}
- name: a danger warning and 赤 on the smaller rivers
  given:
    warnings: [レベル4大雨危険警報]
    kikikuru: {登別川: 赤, クスリサンベツ川: 赤, ポンアヨロ川: 赤, 鷲別川: 赤, 富岸川: 赤, 岡志別川: 赤}
  expect:
    levels: {}
    unmet: {登別川: [4-3], クスリサンベツ川: [4-3], ポンアヨロ川: [4-3], 鷲別川: [4-3], 富岸川: [4-3], 岡志別川: [4-3]}
- name: heavy rain is coming to 登別川, and an officer says yes
  given: {rain: {登別川: {forecast: 20}}, confirmed: {登別川: [4-3]}}
  expect: {levels: {登別川: 4}, met: {登別川: [4-3]}}
- name: heavy rain is coming to 登別川, unanswered
  given: {rain: {登別川: {forecast: 20}}}
  expect: {levels: {}, unknown: {登別川: [4-3]}}
- name: heavy rain is coming to 登別川, and an officer says no
  given: {rain: {登別川: {forecast: 20}}, denied: {登別川: [4-3]}}
  expect: {levels: {}, unmet: {登別川: [4-3]}}

# All ten sections
- name: a level-3 night for rivers, seen in the evening
  at: 2026-08-10T17:10+09:00
  given: {overnight: {大雨: 3}}
  expect:
    levels: {胆振幌別川(ダム下流): 3, 胆振幌別川(ダム上流): 3, 来馬川(下流): 3, 来馬川(上流): 3, 登別川: 3, クスリサンベツ川: 3, ポンアヨロ川: 3, 鷲別川: 3, 富岸川: 3, 岡志別川: 3}
    met: {胆振幌別川(ダム下流): [3-5], 胆振幌別川(ダム上流): [3-3], 来馬川(下流): [3-4], 来馬川(上流): [3-3], 登別川: [3-3], クスリサンベツ川: [3-3], ポンアヨロ川: [3-3], 鷲別川: [3-3], 富岸川: [3-3], 岡志別川: [3-3]}
    unmet: {胆振幌別川(ダム下流): [4-5], 胆振幌別川(ダム上流): [4-3], 来馬川(下流): [4-4], 来馬川(上流): [4-3], 登別川: [4-4], クスリサンベツ川: [4-4], ポンアヨロ川: [4-4], 鷲別川: [4-4], 富岸川: [4-4], 岡志別川: [4-4]}
- name: a level-2 night for rivers
  at: 2026-08-10T17:10+09:00
  given: {overnight: {大雨: 2}}
  expect:
    levels: {}
    unmet: {胆振幌別川(ダム下流): [3-5], 胆振幌別川(ダム上流): [3-3], 来馬川(下流): [3-4], 来馬川(上流): [3-3], 登別川: [3-3], クスリサンベツ川: [3-3], ポンアヨロ川: [3-3], 鷲別川: [3-3], 富岸川: [3-3], 岡志別川: [3-3]}
- name: a level-4 night for rivers, seen in the evening
  at: 2026-08-10T17:10+09:00
  given: {overnight: {大雨: 4}}
  expect:
    levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    met: {胆振幌別川(ダム下流): [4-5], 胆振幌別川(ダム上流): [4-3], 来馬川(下流): [4-4], 来馬川(上流): [4-3], 登別川: [4-4], クスリサンベツ川: [4-4], ポンアヨロ川: [4-4], 鷲別川: [4-4], 富岸川: [4-4], 岡志別川: [4-4]}
- name: a level-4 night for rivers, ten minutes before evening
  at: 2026-08-10T15:50+09:00
  given: {overnight: {大雨: 4}}
  expect:
    levels: {}
    unmet: {胆振幌別川(ダム下流): [4-5], 胆振幌別川(ダム上流): [4-3], 来馬川(下流): [4-4], 来馬川(上流): [4-3], 登別川: [4-4], クスリサンベツ川: [4-4], ポンアヨロ川: [4-4], 鷲別川: [4-4], 富岸川: [4-4], 岡志別川: [4-4]}
- name: a gale before a level-4 day for rivers
  given: {warnings: [暴風警報], outlook: {大雨: 4}}
  expect:
    levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    met: {胆振幌別川(ダム下流): [4-6], 胆振幌別川(ダム上流): [4-4], 来馬川(下流): [4-5], 来馬川(上流): [4-4], 登別川: [4-5], クスリサンベツ川: [4-5], ポンアヨロ川: [4-5], 鷲別川: [4-5], 富岸川: [4-5], 岡志別川: [4-5]}
- name: a gale before a level-3 day for rivers
  given: {warnings: [暴風警報], outlook: {大雨: 3}}
  expect:
    levels: {}
    unmet: {胆振幌別川(ダム下流): [4-6], 胆振幌別川(ダム上流): [4-4], 来馬川(下流): [4-5], 来馬川(上流): [4-4], 登別川: [4-5], クスリサンベツ川: [4-5], ポンアヨロ川: [4-5], 鷲別川: [4-5], 富岸川: [4-5], 岡志別川: [4-5]}
- name: a strong wind before a level-4 day for rivers
  given: {warnings: [強風注意報], outlook: {大雨: 4}}
  expect: {levels: {}}
- name: overflow on every river
  given:
    reports: {胆振幌別川(ダム下流): [overflow], 胆振幌別川(ダム上流): [overflow], 来馬川(下流): [overflow], 来馬川(上流): [overflow], 登別川: [overflow], クスリサンベツ川: [overflow], ポンアヨロ川: [overflow], 鷲別川: [overflow], 富岸川: [overflow], 岡志別川: [overflow]}
  expect:
    levels: {胆振幌別川(ダム下流): 5, 胆振幌別川(ダム上流): 5, 来馬川(下流): 5, 来馬川(上流): 5, 登別川: 5, クスリサンベツ川: 5, ポンアヨロ川: 5, 鷲別川: 5, 富岸川: 5, 岡志別川: 5}
    met: {胆振幌別川(ダム下流): [5-1], 胆振幌別川(ダム上流): [5-1], 来馬川(下流): [5-1], 来馬川(上流): [5-1], 登別川: [5-1], クスリサンベツ川: [5-1], ポンアヨロ川: [5-1], 鷲別川: [5-1], 富岸川: [5-1], 岡志別川: [5-1]}
- name: levee_failing on every river
  given:
    reports: {胆振幌別川(ダム下流): [levee_failing], 胆振幌別川(ダム上流): [levee_failing], 来馬川(下流): [levee_failing], 来馬川(上流): [levee_failing], 登別川: [levee_failing], クスリサンベツ川: [levee_failing], ポンアヨロ川: [levee_failing], 鷲別川: [levee_failing], 富岸川: [levee_failing], 岡志別川: [levee_failing]}
  expect:
    levels: {胆振幌別川(ダム下流): 5, 胆振幌別川(ダム上流): 5, 来馬川(下流): 5, 来馬川(上流): 5, 登別川: 5, クスリサンベツ川: 5, ポンアヨロ川: 5, 鷲別川: 5, 富岸川: 5, 岡志別川: 5}
    met: {胆振幌別川(ダム下流): [5-1], 胆振幌別川(ダム上流): [5-1], 来馬川(下流): [5-1], 来馬川(上流): [5-1], 登別川: [5-1], クスリサンベツ川: [5-1], ポンアヨロ川: [5-1], 鷲別川: [5-1], 富岸川: [5-1], 岡志別川: [5-1]}
- name: levee_major on every river is not levee_failing
  given:
    reports: {胆振幌別川(ダム下流): [levee_major], 胆振幌別川(ダム上流): [levee_major], 来馬川(下流): [levee_major], 来馬川(上流): [levee_major], 登別川: [levee_major], クスリサンベツ川: [levee_major], ポンアヨロ川: [levee_major], 鷲別川: [levee_major], 富岸川: [levee_major], 岡志別川: [levee_major]}
  expect:
    levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    unmet: {胆振幌別川(ダム下流): [5-1], 胆振幌別川(ダム上流): [5-1], 来馬川(下流): [5-1], 来馬川(上流): [5-1], 登別川: [5-1], クスリサンベツ川: [5-1], ポンアヨロ川: [5-1], 鷲別川: [5-1], 富岸川: [5-1], 岡志別川: [5-1]}
- name: an emergency warning and 黒
  given:
    warnings: [レベル5大雨特別警報]
    kikikuru: {胆振幌別川(ダム下流): 黒, 胆振幌別川(ダム上流): 黒, 来馬川(下流): 黒, 来馬川(上流): 黒, 登別川: 黒, クスリサンベツ川: 黒, ポンアヨロ川: 黒, 鷲別川: 黒, 富岸川: 黒, 岡志別川: 黒}
  expect:
    levels: {胆振幌別川(ダム下流): 5, 胆振幌別川(ダム上流): 5, 来馬川(下流): 5, 来馬川(上流): 5, 登別川: 5, クスリサンベツ川: 5, ポンアヨロ川: 5, 鷲別川: 5, 富岸川: 5, 岡志別川: 5}
    met: {胆振幌別川(ダム下流): [5-6], 胆振幌別川(ダム上流): [5-2], 来馬川(下流): [5-5], 来馬川(上流): [5-2], 登別川: [5-3], クスリサンベツ川: [5-4], ポンアヨロ川: [5-4], 鷲別川: [5-3], 富岸川: [5-3], 岡志別川: [5-3]}
- name: an emergency warning and 紫
  given:
    warnings: [レベル5大雨特別警報]
    kikikuru: {胆振幌別川(ダム下流): 紫, 胆振幌別川(ダム上流): 紫, 来馬川(下流): 紫, 来馬川(上流): 紫, 登別川: 紫, クスリサンベツ川: 紫, ポンアヨロ川: 紫, 鷲別川: 紫, 富岸川: 紫, 岡志別川: 紫}
  expect:
    levels: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    unmet: {胆振幌別川(ダム下流): [5-6], 来馬川(下流): [5-5], 胆振幌別川(ダム上流): [5-2], 来馬川(上流): [5-2], 登別川: [5-3], クスリサンベツ川: [5-4], ポンアヨロ川: [5-4], 鷲別川: [5-3], 富岸川: [5-3], 岡志別川: [5-3]}
- name: a river bulletin of level 2
  given:
    river_bulletins: {胆振幌別川(ダム下流): レベル2氾濫注意情報, 胆振幌別川(ダム上流): レベル2氾濫注意情報, 来馬川(下流): レベル2氾濫注意情報, 来馬川(上流): レベル2氾濫注意情報, 登別川: レベル2氾濫注意情報, クスリサンベツ川: レベル2氾濫注意情報, ポンアヨロ川: レベル2氾濫注意情報, 鷲別川: レベル2氾濫注意情報, 富岸川: レベル2氾濫注意情報, 岡志別川: レベル2氾濫注意情報}
  expect:
    levels: {}
    unmet: {胆振幌別川(ダム下流): [3-b], 胆振幌別川(ダム上流): [3-b], 来馬川(下流): [3-b], 来馬川(上流): [3-b], 登別川: [3-b], クスリサンベツ川: [3-b], ポンアヨロ川: [3-b], 鷲別川: [3-b], 富岸川: [3-b], 岡志別川: [3-b]}
- name: a river bulletin of level 3
  given:
    river_bulletins: {胆振幌別川(ダム下流): レベル3氾濫警戒情報, 胆振幌別川(ダム上流): レベル3氾濫警戒情報, 来馬川(下流): レベル3氾濫警戒情報, 来馬川(上流): レベル3氾濫警戒情報, 登別川: レベル3氾濫警戒情報, クスリサンベツ川: レベル3氾濫警戒情報, ポンアヨロ川: レベル3氾濫警戒情報, 鷲別川: レベル3氾濫警戒情報, 富岸川: レベル3氾濫警戒情報, 岡志別川: レベル3氾濫警戒情報}
  expect:
    levels: {胆振幌別川(ダム下流): 3, 胆振幌別川(ダム上流): 3, 来馬川(下流): 3, 来馬川(上流): 3, 登別川: 3, クスリサンベツ川: 3, ポンアヨロ川: 3, 鷲別川: 3, 富岸川: 3, 岡志別川: 3}
    met: {胆振幌別川(ダム下流): [3-b], 胆振幌別川(ダム上流): [3-b], 来馬川(下流): [3-b], 来馬川(上流): [3-b], 登別川: [3-b], クスリサンベツ川: [3-b], ポンアヨロ川: [3-b], 鷲別川: [3-b], 富岸川: [3-b], 岡志別川: [3-b]}
    unmet: {胆振幌別川(ダム下流): [4-b], 胆振幌別川(ダム上流): [4-b], 来馬川(下流): [4-b], 来馬川(上流): [4-b], 登別川: [4-b], クスリサンベツ川: [4-b], ポンアヨロ川: [4-b], 鷲別川: [4-b], 富岸川: [4-b], 岡志別川: [4-b]}
- name: a river bulletin of level 4
  given:
    river_bulletins: {胆振幌別川(ダム下流): レベル4氾濫危険情報, 胆振幌別川(ダム上流): レベル4氾濫危険情報, 来馬川(下流): レベル4氾濫危険情報, 来馬川(上流): レベル4氾濫危険情報, 登別川: レベル4氾濫危険情報, クスリサンベツ川: レベル4氾濫危険情報, ポンアヨロ川: レベル4氾濫危険情報, 鷲別川: レベル4氾濫危険情報, 富岸川: レベル4氾濫危険情報, 岡志別川: レベル4氾濫危険情報}
  expect:
    levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    met: {胆振幌別川(ダム下流): [4-b], 胆振幌別川(ダム上流): [4-b], 来馬川(下流): [4-b], 来馬川(上流): [4-b], 登別川: [4-b], クスリサンベツ川: [4-b], ポンアヨロ川: [4-b], 鷲別川: [4-b], 富岸川: [4-b], 岡志別川: [4-b]}
    unmet: {胆振幌別川(ダム下流): [5-b], 胆振幌別川(ダム上流): [5-b], 来馬川(下流): [5-b], 来馬川(上流): [5-b], 登別川: [5-b], クスリサンベツ川: [5-b], ポンアヨロ川: [5-b], 鷲別川: [5-b], 富岸川: [5-b], 岡志別川: [5-b]}
- name: a river bulletin of level 5
  given:
    river_bulletins: {胆振幌別川(ダム下流): レベル5氾濫発生情報, 胆振幌別川(ダム上流): レベル5氾濫発生情報, 来馬川(下流): レベル5氾濫発生情報, 来馬川(上流): レベル5氾濫発生情報, 登別川: レベル5氾濫発生情報, クスリサンベツ川: レベル5氾濫発生情報, ポンアヨロ川: レベル5氾濫発生情報, 鷲別川: レベル5氾濫発生情報, 富岸川: レベル5氾濫発生情報, 岡志別川: レベル5氾濫発生情報}
  expect:
    levels: {胆振幌別川(ダム下流): 5, 胆振幌別川(ダム上流): 5, 来馬川(下流): 5, 来馬川(上流): 5, 登別川: 5, クスリサンベツ川: 5, ポンアヨロ川: 5, 鷲別川: 5, 富岸川: 5, 岡志別川: 5}
    met: {胆振幌別川(ダム下流): [5-b], 胆振幌別川(ダム上流): [5-b], 来馬川(下流): [5-b], 来馬川(上流): [5-b], 登別川: [5-b], クスリサンベツ川: [5-b], ポンアヨロ川: [5-b], 鷲別川: [5-b], 富岸川: [5-b], 岡志別川: [5-b]}

# Districts
- name: the widest extent is the default
  given: {water: {相生橋: 3.51}}
  expect:
    new_districts: {来馬川(下流): [千歳町1丁目, 幌別町1・3・5丁目, 中央町1〜7丁目, 常盤町1・2・4・5丁目, 富士町1〜7丁目, 柏木町1・2・4丁目, 新川町1〜4丁目, 緑町1〜4丁目, 桜木町1〜6丁目, 片倉町2〜6丁目, 大和町1丁目, 若山町1丁目]}
- name: a part of a town does not cover the town
  given: {water: {明星橋: -0.60}, issued: {登別川: 4}}
  expect: {new_districts: {ポンアヨロ川: [中登別町]}}
- name: a lower order covers nothing
  given: {water: {明星橋: -0.60}, issued: {登別川: 3}}
  expect: {new_districts: {ポンアヨロ川: [登別東町3〜5丁目, 中登別町]}}
- name: a town without 丁目 is a district of its own
  given: {water: {うぐいす3号橋: 13.49}, issued: {胆振幌別川(ダム下流): 5}}
  expect: {new_districts: {岡志別川: [幌別町7・8丁目, 千歳町2・4〜6丁目, 千歳町]}}
- name: 鷲別川 after 富岸川
  given: {water: {上鷲別橋: 3.00}, issued: {富岸川: 4}}
  expect: {new_districts: {鷲別川: [鷲別町1・2丁目, 美園町1・3〜6丁目]}}

# Lifting
- name: gauged rivers are falling, under their marks and dry
  given:
    issued: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    water: {来福橋: [2.02, 1.97, 1.92, 1.87, 1.82, 1.77, 1.72], 相生橋: [3.50, 3.45, 3.40, 3.35, 3.30, 3.25, 3.20], 登別橋: [8.48, 8.43, 8.38, 8.33, 8.28, 8.23, 8.18], 弥生橋: [-0.80, -0.85, -0.90, -0.95, -1.00, -1.05, -1.10], 明星橋: [-0.80, -0.85, -0.90, -0.95, -1.00, -1.05, -1.10], 上鷲別橋: [2.80, 2.75, 2.70, 2.65, 2.60, 2.55, 2.50], 富徳橋: [5.41, 5.36, 5.31, 5.26, 5.21, 5.16, 5.11], うぐいす3号橋: [13.29, 13.24, 13.19, 13.14, 13.09, 13.04, 12.99]}
  expect: {lift: [胆振幌別川(ダム下流), 来馬川(下流), 登別川, クスリサンベツ川, ポンアヨロ川, 鷲別川, 富岸川, 岡志別川]}
- name: they are falling, but a millimetre an hour still comes
  given:
    issued: {胆振幌別川(ダム下流): 4, 来馬川(下流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}
    water: {来福橋: [2.02, 1.97, 1.92, 1.87, 1.82, 1.77, 1.72], 相生橋: [3.50, 3.45, 3.40, 3.35, 3.30, 3.25, 3.20], 登別橋: [8.48, 8.43, 8.38, 8.33, 8.28, 8.23, 8.18], 弥生橋: [-0.80, -0.85, -0.90, -0.95, -1.00, -1.05, -1.10], 明星橋: [-0.80, -0.85, -0.90, -0.95, -1.00, -1.05, -1.10], 上鷲別橋: [2.80, 2.75, 2.70, 2.65, 2.60, 2.55, 2.50], 富徳橋: [5.41, 5.36, 5.31, 5.26, 5.21, 5.16, 5.11], うぐいす3号橋: [13.29, 13.24, 13.19, 13.14, 13.09, 13.04, 12.99]}
    rain: {胆振幌別川(ダム下流): {now: 1}, 来馬川(下流): {now: 1}, 登別川: {now: 1}, クスリサンベツ川: {now: 1}, ポンアヨロ川: {now: 1}, 鷲別川: {now: 1}, 富岸川: {now: 1}, 岡志別川: {now: 1}}
  expect:
    lift: []
    unmet: {胆振幌別川(ダム下流): [lift], 来馬川(下流): [lift], 登別川: [lift], クスリサンベツ川: [lift], ポンアヨロ川: [lift], 鷲別川: [lift], 富岸川: [lift], 岡志別川: [lift]}
- name: they are falling, but still at their marks
  given:
    issued: {胆振幌別川(ダム下流): 5, 来馬川(下流): 5, 登別川: 5, クスリサンベツ川: 5, ポンアヨロ川: 5, 鷲別川: 5, 富岸川: 5, 岡志別川: 5}
    water: {来福橋: [2.52, 2.47, 2.42, 2.37, 2.32, 2.27, 2.22], 相生橋: [4.00, 3.95, 3.90, 3.85, 3.80, 3.75, 3.70], 登別橋: [8.98, 8.93, 8.88, 8.83, 8.78, 8.73, 8.68], 弥生橋: [-0.30, -0.35, -0.40, -0.45, -0.50, -0.55, -0.60], 明星橋: [-0.30, -0.35, -0.40, -0.45, -0.50, -0.55, -0.60], 上鷲別橋: [3.30, 3.25, 3.20, 3.15, 3.10, 3.05, 3.00], 富徳橋: [5.91, 5.86, 5.81, 5.76, 5.71, 5.66, 5.61], うぐいす3号橋: [13.79, 13.74, 13.69, 13.64, 13.59, 13.54, 13.49]}
  expect:
    lift: []
    unmet: {胆振幌別川(ダム下流): [lift], 来馬川(下流): [lift], 登別川: [lift], クスリサンベツ川: [lift], ポンアヨロ川: [lift], 鷲別川: [lift], 富岸川: [lift], 岡志別川: [lift]}
- name: lifting the upper sections waits for an officer
  given: {issued: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4}}
  expect: {lift: [], questions: {胆振幌別川(ダム上流): [lift], 来馬川(上流): [lift]}}
- name: an officer agrees to lift the upper sections
  given: {issued: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4}, confirmed: {胆振幌別川(ダム上流): [lift], 来馬川(上流): [lift]}}
  expect: {lift: [胆振幌別川(ダム上流), 来馬川(上流)]}
- name: an officer will not lift the upper sections
  given: {issued: {胆振幌別川(ダム上流): 4, 来馬川(上流): 4}, denied: {胆振幌別川(ダム上流): [lift], 来馬川(上流): [lift]}}
  expect: {lift: [], unmet: {胆振幌別川(ダム上流): [lift], 来馬川(上流): [lift]}}
- name: a steady river is not falling
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [1.50, 1.50, 1.50, 1.50, 1.50, 1.50, 1.50]}}
  expect: {lift: [], unmet: {胆振幌別川(ダム下流): [lift]}}
- name: fifty minutes is not an hour
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [1.75, 1.70, 1.65, 1.60, 1.55, 1.50]}}
  expect: {lift: [], unknown: {胆振幌別川(ダム下流): [lift]}}
- name: a gap in the hour
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [1.80, 1.75, 1.70, null, 1.60, 1.55, 1.50]}}
  expect: {lift: [], unknown: {胆振幌別川(ダム下流): [lift]}}
- name: no word of the rain
  given:
    issued: {胆振幌別川(ダム下流): 4}
    water: {来福橋: [1.80, 1.75, 1.70, 1.65, 1.60, 1.55, 1.50]}
    rain: {胆振幌別川(ダム下流): {now: null}}
  expect: {lift: [], unknown: {胆振幌別川(ダム下流): [lift]}}
- name: the dam is still releasing
  given:
    issued: {胆振幌別川(ダム下流): 4}
    water: {来福橋: [1.80, 1.75, 1.70, 1.65, 1.60, 1.55, 1.50]}
    reports: {胆振幌別川(ダム下流): [dam_release]}
  expect: {lift: [], unmet: {胆振幌別川(ダム下流): [lift]}}
- name: level 3 is not lifted above the level-3 mark
  given: {water: {来福橋: [2.23, 2.18, 2.13, 2.08, 2.03, 1.98, 1.93]}, issued: {胆振幌別川(ダム下流): 3}}
  expect: {lift: []}
- name: one river falls while the other stays high
  given:
    issued: {富岸川: 4}
    water: {富徳橋: [4.80, 4.75, 4.70, 4.65, 4.60, 4.55, 4.50], 西富岸橋: [-0.70, -0.70, -0.70, -0.70, -0.70, -0.70, -0.70]}
  expect: {lift: []}

# Edges, model-labelled from the document alone, without sight of plan.yaml
- name: higher grades meet 4-4
  given: {water: {来福橋: 1.94}, warnings: [レベル5大雨特別警報], kikikuru: {胆振幌別川(ダム下流): 紫}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [4-4]}}
- name: old emergency name with black and a silent gauge
  given: {water: {来福橋: null}, warnings: [大雨特別警報(浸水害)], kikikuru: {胆振幌別川(ダム下流): 黒}}
  expect: {levels: {胆振幌別川(ダム下流): 5}, met: {胆振幌別川(ダム下流): [5-6]}, unknown: {胆振幌別川(ダム下流): [5-2, 5-5]}}
- name: a landslide emergency is not a rain emergency
  given: {warnings: [レベル5土砂災害特別警報], kikikuru: {胆振幌別川(ダム上流): 黒}}
  expect: {levels: {}}
- name: the old flood warning counts as level-3 rain
  given: {warnings: [洪水警報], kikikuru: {来馬川(上流): 紫}}
  expect: {levels: {来馬川(上流): 3}, new_districts: {来馬川(上流): [柏木町5丁目, 常盤町6丁目]}}
- name: the old landslide warning is no rain warning
  given: {warnings: [大雨警報(土砂災害)], kikikuru: {来馬川(上流): 赤}}
  expect: {levels: {}}
- name: an old warning that names both hazards
  given: {warnings: ['大雨警報(土砂災害、浸水害)'], kikikuru: {来馬川(上流): 赤}}
  expect: {levels: {来馬川(上流): 3}}
- name: a gate failure meets the lowest and opens the rest
  given: {reports: {胆振幌別川(ダム下流): [gate_failure]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, met: {胆振幌別川(ダム下流): [3-2]}, unknown: {胆振幌別川(ダム下流): [4-2, 5-3]}}
- name: a pump stop confirmed at level 4
  given: {reports: {胆振幌別川(ダム下流): [pump_stop]}, confirmed: {胆振幌別川(ダム下流): [4-2]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, unknown: {胆振幌別川(ダム下流): [5-3]}}
- name: a dam release opens level 5
  given: {reports: {来馬川(下流): [dam_release]}}
  expect: {levels: {来馬川(下流): 4}, unknown: {来馬川(下流): [5-3]}}
- name: a gate on the Raiba confirmed at level 5
  given: {reports: {来馬川(下流): [gate_failure]}, confirmed: {来馬川(下流): [5-3]}}
  expect: {levels: {来馬川(下流): 5}}
- name: a gate on the Raiba has no level-4 clause
  given: {reports: {来馬川(下流): [gate_failure]}, confirmed: {来馬川(下流): [4-2]}}
  expect: {levels: {来馬川(下流): 3}}
- name: a pump stop is no clause on the Raiba
  given: {reports: {来馬川(下流): [pump_stop]}}
  expect: {levels: {}}
- name: a yes without the incident
  given: {confirmed: {胆振幌別川(ダム下流): [5-3, 4-2]}}
  expect: {levels: {}}
- name: a major leak is level 4
  given: {reports: {胆振幌別川(ダム下流): [levee_major]}}
  expect: {levels: {胆振幌別川(ダム下流): 4}, met: {胆振幌別川(ダム下流): [3-2, 4-2]}}
- name: a failing levee is level 5
  given: {reports: {登別川: [levee_failing]}}
  expect: {levels: {登別川: 5}, met: {登別川: [4-2, 5-1]}}
- name: a minor leak with a silent gauge
  given: {water: {上鷲別橋: null}, reports: {鷲別川: [levee_minor]}}
  expect: {levels: {}, unknown: {鷲別川: [3-1, 4-1]}}
- name: a major leak with a silent gauge
  given: {water: {上鷲別橋: null}, reports: {鷲別川: [levee_major]}}
  expect: {levels: {鷲別川: 4}}
- name: a leak above the level-4 mark still meets its clause
  given: {water: {うぐいす3号橋: 13.6}, reports: {岡志別川: [levee_major]}}
  expect: {levels: {岡志別川: 4}, met: {岡志別川: [3-1, 4-1, 4-2]}}
- name: a yes under the caution mark
  given: {water: {来福橋: 1.76}, confirmed: {胆振幌別川(ダム下流): [3-3, 3-4]}}
  expect: {levels: {}}
- name: a yes holds for its clause only
  given: {water: {来福橋: 2.0}, rain: {胆振幌別川(ダム下流): {forecast: 50}}, confirmed: {胆振幌別川(ダム下流): [3-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, unknown: {胆振幌別川(ダム下流): [4-4]}}
- name: the upstream gauge confirmed at level 5
  given: {water: {来福橋: 2.3}, confirmed: {胆振幌別川(ダム下流): [5-4]}}
  expect: {levels: {胆振幌別川(ダム下流): 5}}
- name: a fast rise upstream is a question
  given: {water: {来福橋: 1.8, 小平岸橋: [-3.0, -2.6, -2.2, -1.8, -1.4, -1.0, -0.5]}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム下流): [3-3]}}
- name: twenty millimetres open both levels
  given: {rain: {胆振幌別川(ダム上流): {forecast: 20}}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム上流): [3-2, 4-2]}}
- name: no forecast during a warning
  given: {warnings: [レベル3大雨警報], rain: {胆振幌別川(ダム上流): null}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム上流): [3-2]}}
- name: no colour during a warning
  given: {warnings: [レベル4大雨危険警報], kikikuru: {登別川: null}}
  expect: {levels: {}, unknown: {登別川: [4-3]}}
- name: no warnings to be had with purple
  given: {warnings: null, kikikuru: {登別川: 紫}}
  expect: {levels: {}, unknown: {登別川: [4-3]}}
- name: one of two gauges silent
  given: {water: {富徳橋: null, 西富岸橋: -0.6}}
  expect: {levels: {富岸川: 4}}
- name: one of two gauges silent and the other low
  given: {water: {富徳橋: null, 西富岸橋: -2.0}}
  expect: {levels: {}, unknown: {富岸川: [4-1]}}
- name: the upstream gauge alone orders nothing
  given: {water: {小平岸橋: 0.0}}
  expect: {levels: {}}
- name: a silent crisis gauge is unknown
  given: {water: {明星橋: null}}
  expect: {levels: {}, unknown: {ポンアヨロ川: [4-1, 5-2]}}
- name: the start mark reached with warning and red
  given: {water: {明星橋: -2.63}, warnings: [大雨警報(浸水害)], kikikuru: {ポンアヨロ川: 赤}}
  expect: {levels: {ポンアヨロ川: 3}}
- name: a level-2 bulletin orders nothing
  given: {river_bulletins: {来馬川(下流): 氾濫注意情報}}
  expect: {levels: {}}
- name: an old level-5 bulletin
  given: {water: {相生橋: null}, river_bulletins: {来馬川(下流): 氾濫発生情報}}
  expect: {levels: {来馬川(下流): 5}}
- name: a level-5 bulletin on a small river
  given: {river_bulletins: {岡志別川: レベル5氾濫発生情報}}
  expect: {levels: {岡志別川: 5}}
- name: the evening begins
  at: 2026-08-10T16:00+09:00
  given: {overnight: {大雨: 4}}
  expect: {levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}, met: {胆振幌別川(ダム下流): [3-5, 4-5], 来馬川(下流): [3-4, 4-4], 胆振幌別川(ダム上流): [3-3, 4-3], 登別川: [3-3, 4-4]}}
- name: a minute before the evening
  at: 2026-08-10T15:59+09:00
  given: {overnight: {大雨: 4}}
  expect: {levels: {}}
- name: the evening's last minute
  at: 2026-08-10T18:59+09:00
  given: {overnight: {大雨: 3}}
  expect: {levels: {胆振幌別川(ダム下流): 3, 胆振幌別川(ダム上流): 3, 来馬川(下流): 3, 来馬川(上流): 3, 登別川: 3, クスリサンベツ川: 3, ポンアヨロ川: 3, 鷲別川: 3, 富岸川: 3, 岡志別川: 3}}
- name: after the evening
  at: 2026-08-10T19:01+09:00
  given: {overnight: {大雨: 3}}
  expect: {levels: {}}
- name: rivers ignore the slope outlook
  at: 2026-08-10T17:00+09:00
  given: {overnight: {土砂災害: 4}}
  expect: {levels: {}}
- name: no outlook in the evening
  at: 2026-08-10T17:00+09:00
  given: {overnight: {大雨: null}}
  expect: {levels: {}, unknown: {胆振幌別川(ダム下流): [3-5, 4-5]}}
- name: a gale with tonight's outlook
  given: {warnings: [暴風特別警報], overnight: {大雨: 4}}
  expect: {levels: {胆振幌別川(ダム下流): 4, 胆振幌別川(ダム上流): 4, 来馬川(下流): 4, 来馬川(上流): 4, 登別川: 4, クスリサンベツ川: 4, ポンアヨロ川: 4, 鷲別川: 4, 富岸川: 4, 岡志別川: 4}, met: {胆振幌別川(ダム下流): [4-6], 来馬川(下流): [4-5], 胆振幌別川(ダム上流): [4-4]}}
- name: a part of a town does not cover the town when both rivers are high
  given: {issued: {登別川: 4}, water: {登別橋: 8.7, 明星橋: -0.5}}
  expect: {new_districts: {ポンアヨロ川: [中登別町], 登別川: []}}
- name: a lower order covers nothing on the next river
  given: {issued: {登別川: 3}, water: {明星橋: -0.5}}
  expect: {new_districts: {ポンアヨロ川: [登別東町3丁目, 登別東町4丁目, 登別東町5丁目, 中登別町]}}
- name: a higher order covers a lower
  given: {issued: {胆振幌別川(ダム下流): 5}, water: {相生橋: 3.51}}
  expect: {new_districts: {来馬川(下流): []}}
- name: a bare town is its own district
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {うぐいす3号橋: 13.49}}
  expect: {new_districts: {岡志別川: [幌別町7丁目, 幌別町8丁目, 千歳町2丁目, 千歳町4丁目, 千歳町5丁目, 千歳町6丁目, 千歳町]}}
- name: a town does not cover its part
  given: {issued: {ポンアヨロ川: 4}, water: {登別橋: 8.68}}
  expect: {new_districts: {登別川: [登別本町1丁目, 登別本町2丁目, 登別本町3丁目, 登別東町1丁目, 登別東町2丁目, 登別港町1丁目, 登別港町2丁目, 中登別町(紀文台地区), カルルス町]}}
- name: level 4 lifts while a level-3 clause holds
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.6, 2.5, 2.4, 2.3, 2.2, 2.1, 2.0]}}
  expect: {levels: {胆振幌別川(ダム下流): 3}, lift: [胆振幌別川(ダム下流)]}
- name: level 3 does not lift above its mark
  given: {issued: {胆振幌別川(ダム下流): 3}, water: {来福橋: [2.6, 2.5, 2.4, 2.3, 2.2, 2.1, 2.0]}}
  expect: {lift: []}
- name: a steady river does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: 1.0}}
  expect: {lift: []}
- name: half an hour of falling does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [1.8, 1.7, 1.6, 1.5]}}
  expect: {lift: []}
- name: a silent gauge does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, null]}}
  expect: {lift: []}
- name: unknown rain does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}, rain: {胆振幌別川(ダム下流): null}}
  expect: {lift: []}
- name: one millimetre does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}, rain: {胆振幌別川(ダム下流): {now: 1}}}
  expect: {lift: []}
- name: just under one millimetre lifts
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}, rain: {胆振幌別川(ダム下流): {now: 0.9}}}
  expect: {lift: [胆振幌別川(ダム下流)]}
- name: a breach does not lift alone
  given: {issued: {胆振幌別川(ダム下流): 5}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}, reports: {胆振幌別川(ダム下流): [overflow]}}
  expect: {lift: []}
- name: level 5 without a breach lifts
  given: {issued: {胆振幌別川(ダム下流): 5}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}}
  expect: {lift: [胆振幌別川(ダム下流)]}
- name: a rebound does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 1.9, 1.7, 1.5, 1.4, 1.5, 1.6]}}
  expect: {lift: []}
- name: a bulletin in force does not lift
  given: {issued: {胆振幌別川(ダム下流): 4}, water: {来福橋: [2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5]}, river_bulletins: {胆振幌別川(ダム下流): 氾濫危険情報}}
  expect: {lift: []}
- name: a small gauged river lifts by its level
  given: {issued: {登別川: 4}, water: {登別橋: [8.3, 8.2, 8.1, 8.0, 7.9, 7.8, 7.7]}}
  expect: {lift: [登別川]}
- name: purple keeps a small river's order
  given: {issued: {登別川: 4}, water: {登別橋: [8.3, 8.2, 8.1, 8.0, 7.9, 7.8, 7.7]}, warnings: [レベル4大雨危険警報], kikikuru: {登別川: 紫}}
  expect: {lift: []}
- name: an ungauged section does not lift unasked
  given: {issued: {胆振幌別川(ダム上流): 4}}
  expect: {lift: []}
- name: two gauges and one silent
  given: {issued: {富岸川: 4}, water: {富徳橋: [5.0, 4.9, 4.8, 4.7, 4.6, 4.5, 4.4], 西富岸橋: null}}
  expect: {lift: []}
- name: two gauges falling
  given: {issued: {富岸川: 4}, water: {富徳橋: [5.0, 4.9, 4.8, 4.7, 4.6, 4.5, 4.4], 西富岸橋: [-1.0, -1.1, -1.2, -1.3, -1.4, -1.5, -1.6]}}
  expect: {lift: [富岸川]}
- name: one gauge falling and the other low and steady
  given: {issued: {富岸川: 4}, water: {富徳橋: [5.0, 4.9, 4.8, 4.7, 4.6, 4.5, 4.4]}}
  expect: {lift: [富岸川]}

# Lifting with rain to come
- name: heavy rain to come keeps a small river's order
  given: {issued: {登別川: 4}, water: {登別橋: [8.3, 8.2, 8.1, 8.0, 7.9, 7.8, 7.7]}, rain: {登別川: {forecast: 20}}}
  expect: {lift: [], unknown: {登別川: [4-3]}}
- name: lighter rain to come does not
  given: {issued: {登別川: 4}, water: {登別橋: [8.3, 8.2, 8.1, 8.0, 7.9, 7.8, 7.7]}, rain: {登別川: {forecast: 19}}}
  expect: {lift: [登別川]}
- name: no forecast to be had keeps it too
  given: {issued: {登別川: 4}, water: {登別橋: [8.3, 8.2, 8.1, 8.0, 7.9, 7.8, 7.7]}, rain: {登別川: {forecast: null}}}
  expect: {lift: []}
