# The figures are typical of a 26650 power cell, and were not measured on one.
name: lfp-2.3ah
description: A 2.3 Ah lithium iron phosphate cell with a flat voltage curve
chemistry: lithium-ion
capacity: 2.3 Ah
nominal_voltage: 3.3 V
charge_voltage: 3.6 V
cutoff_voltage: 2.0 V
charge_current: 1C
charge_end_current: C/20
discharge_current: 1C
resistance: 20 mOhm
limits:
  min_voltage: 1.9 V
  max_voltage: 3.7 V
  max_charge_current: 2C
  max_discharge_current: 4C
  pulse_charge_current: 5C
  pulse_discharge_current: 5C
  pulse_time: 30 s
  min_temperature: -30 °C
  max_temperature: 60 °C
  min_charge_temperature: 0 °C
  max_charge_temperature: 55 °C
ocv:
  0 %: 2.05 V
  1 %: 2.60 V
  3 %: 2.93 V
  6 %: 3.12 V
  10 %: 3.20 V
  20 %: 3.245 V
  30 %: 3.277 V
  40 %: 3.289 V
  50 %: 3.293 V
  60 %: 3.298 V
  70 %: 3.320 V
  80 %: 3.332 V
  90 %: 3.337 V
  97 %: 3.352 V
  99 %: 3.42 V
  100 %: 3.58 V
