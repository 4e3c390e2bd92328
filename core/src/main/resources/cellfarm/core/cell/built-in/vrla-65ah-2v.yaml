# Ratings and resistance are those of the battery in Fairweather's thesis (Sheffield, 2015), for one of its six cells.
# The ocv table has the slope of his bulk capacitance. The limits are typical ones.
name: vrla-65ah-2v
description: One 2 V cell of a 65 Ah valve-regulated lead-acid battery
chemistry: lead-acid
capacity: 65 Ah
nominal_voltage: 2 V
charge_voltage: 2.45 V
cutoff_voltage: 1.75 V
charge_current: 0.25C
charge_end_current: 0.05C
discharge_current: C/20
resistance: 1.71 mOhm
limits:
  min_voltage: 1.6 V
  max_voltage: 2.7 V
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
  0 %: 1.755 V
  4 %: 1.81 V
  10 %: 1.8532 V
  20 %: 1.88518 V
  50 %: 1.98111 V
  80 %: 2.07704 V
  100 %: 2.141 V
