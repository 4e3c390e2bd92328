# Ratings and resistance are those of the cell in Waligo's thesis (Cape Town, 2018).
# The 4.2 V limit and the ocv table are typical of NMC, and were not measured on that cell.
name: nmc-20ah
description: A 20 Ah lithium nickel manganese cobalt oxide cell
chemistry: lithium-ion
capacity: 20 Ah
nominal_voltage: 3.65 V
charge_voltage: 4.15 V
cutoff_voltage: 3.0 V
charge_current: 0.5C
charge_end_current: C/20
discharge_current: 0.5C
resistance: 3.5 mOhm
limits:
  min_voltage: 2.5 V
  max_voltage: 4.2 V
  max_charge_current: 1C
  max_discharge_current: 5C
  pulse_discharge_current: 10C
  pulse_time: 10 s
  min_temperature: -30 °C
  max_temperature: 55 °C
  min_charge_temperature: 0 °C
  max_charge_temperature: 40 °C
ocv:
  0 %: 3.03 V
  2 %: 3.25 V
  5 %: 3.40 V
  10 %: 3.49 V
  15 %: 3.54 V
  20 %: 3.58 V
  27 %: 3.622 V
  35 %: 3.66 V
  45 %: 3.70 V
  53 %: 3.74 V
  62 %: 3.80 V
  70 %: 3.865 V
  80 %: 3.95 V
  90 %: 4.045 V
  100 %: 4.145 V
