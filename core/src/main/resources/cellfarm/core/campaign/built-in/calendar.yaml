version: 1
name: calendar ageing
description: Twelve cells stored at three temperatures until they have lost a fifth of their capacity
cell_type: nmc-20ah
cells: A01..A12
replicates: 4
matrix:
  temperature: [40 °C, 46 °C, 52 °C]
  storage_soc: 100 %
reference_test:
  every: 28 days
  temperature: 25 °C
retire:
  soh: 80 %
  time: 1092 days
use:
  temperature: 25 °C
