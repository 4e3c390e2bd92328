# Capacity and impedance are those of the cell in Scott and Hasan, IEEE Access, 2019. The limits are typical ones.
# The ocv table is made up: its plateau is as flat as their impedance at 10 µHz requires.
name: li-ion-800mah
description: An 800 mAh lithium-ion cell whose impedance is known down to 10 µHz
chemistry: lithium-ion
capacity: 800 mAh
nominal_voltage: 3.7 V
charge_voltage: 4.2 V
cutoff_voltage: 3.0 V
charge_current: 0.5C
charge_end_current: C/20
discharge_current: 0.5C
resistance: 0.2 Ohm
limits:
  min_voltage: 2.75 V
  max_voltage: 4.25 V
  max_charge_current: 1C
  max_discharge_current: 2C
  min_temperature: -20 °C
  max_temperature: 60 °C
  min_charge_temperature: 0 °C
  max_charge_temperature: 45 °C
ocv:
  0 %: 3.10 V
  2 %: 3.38 V
  5 %: 3.56 V
  10 %: 3.68 V
  20 %: 3.765 V
  30 %: 3.80 V
  36 %: 3.806 V
  50 %: 3.82 V
  64 %: 3.834 V
  70 %: 3.84 V
  80 %: 3.895 V
  90 %: 3.99 V
  100 %: 4.14 V
