version: 1
name: cycle ageing
description: Deep and shallow cycles at three temperatures
cell_type: li-ion-800mah
cells: B01..B18
replicates: 3
matrix:
  temperature: [25 °C, 32 °C, 39 °C]
  charge_rate: 0.5C
  discharge_rate: 1C
  soc_window: [0-100 %, 20-80 %]
reference_test:
  every: 50 cycles or 28 days
  temperature: 25 °C
retire:
  soh: 80 %
  resistance: 200 %
  cycles: 2000
use:
  temperature: 20 °C
