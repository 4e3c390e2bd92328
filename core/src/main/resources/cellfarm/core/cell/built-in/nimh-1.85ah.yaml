# The figures are typical of an AA cell, and were not measured on one. A fast charge ends on a voltage drop or a
# temperature rise, near 1.55 V; charge_voltage is low enough to be held without the cell running away.
name: nimh-1.85ah
description: A 1.85 Ah nickel metal hydride cell
chemistry: nickel
capacity: 1.85 Ah
nominal_voltage: 1.2 V
charge_voltage: 1.42 V
cutoff_voltage: 1.0 V
charge_current: 0.5C
charge_end_current: C/10
discharge_current: 0.2C
resistance: 40 mOhm
limits:
  min_voltage: 0.9 V
  max_voltage: 1.7 V
  max_charge_current: 1C
  max_discharge_current: 3C
  pulse_charge_current: 2C
  pulse_discharge_current: 5C
  pulse_time: 10 s
  min_temperature: -20 °C
  max_temperature: 60 °C
  min_charge_temperature: 0 °C
  max_charge_temperature: 50 °C
ocv:
  0 %: 1.01 V
  2 %: 1.12 V
  5 %: 1.18 V
  10 %: 1.215 V
  20 %: 1.245 V
  40 %: 1.272 V
  60 %: 1.288 V
  80 %: 1.315 V
  90 %: 1.342 V
  100 %: 1.38 V
