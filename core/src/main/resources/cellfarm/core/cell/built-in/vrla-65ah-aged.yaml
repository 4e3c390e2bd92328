# Ratings and resistance are those of the battery in Fairweather's thesis (Sheffield, 2015).
# The ocv table has the slope of his bulk capacitance. The limits are typical ones.
name: vrla-65ah-aged
description: A 12 V, 65 Ah valve-regulated lead-acid battery, simulated as aged
chemistry: lead-acid
capacity: 65 Ah
nominal_voltage: 12 V
charge_voltage: 14.7 V
cutoff_voltage: 10.5 V
charge_current: 0.25C
charge_end_current: 0.05C
discharge_current: C/20
resistance: 12.1 mOhm
limits:
  min_voltage: 9.6 V
  max_voltage: 16.2 V
  max_charge_current: 0.4C
  max_discharge_current: 3C
  pulse_charge_current: 1C
  pulse_discharge_current: 7C
  pulse_time: 10 s
  min_temperature: -20 °C
  max_temperature: 65 °C
  min_charge_temperature: -15 °C
  max_charge_temperature: 60 °C
ocv:
  0 %: 10.53 V
  4 %: 10.86 V
  10 %: 11.1192 V
  20 %: 11.31107 V
  50 %: 11.88667 V
  80 %: 12.46227 V
  100 %: 12.846 V
