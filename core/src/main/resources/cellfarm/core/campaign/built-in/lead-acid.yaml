# After Fairweather (Sheffield, 2015), who aged a 12 V battery in groups of about ten cycles at 55 to 60 °C.
# This is for single 2 V cells, which an amplifier reaches. The cycle's rates and the limits of retirement are ours.
version: 1
name: lead-acid ageing
description: Hot cycles in groups of ten; between groups a slow capacity test, and three modes of PRBS at 100, 85 and 0 % SoC
cell_type: vrla-65ah-2v
cells: VRLA-1..VRLA-3
replicates: 3
matrix:
  name: hot full cycles
  temperature: 55 °C
  steps:
    - include: charge-compensated
    - Rest for 30 minutes
    - Discharge at 0.2C until ${cell.cutoff_voltage}
    - Rest for 30 minutes
reference_test:
  every: 10 cycles
  temperature: 20 °C
  steps:
    - block: capacity
      log: every 30 s or 2 mV
      steps:
        - include: charge-cccv
        - Rest for 1 hour
        - Discharge at C/20 until ${cell.cutoff_voltage}
        - Rest for 1 hour
    - {block: empty, include: prbs-three-modes}
    - log: every 30 s or 2 mV
      steps:
        - include: charge-cccv
        - Rest for 1 hour
    - {block: full, include: prbs-three-modes}
    - log: every 30 s or 2 mV
      steps:
        - Go to 85 % SoC at C/20
        - Rest for 1 hour
    - Discharge at 0.25C for 10 s or until ${cell.cutoff_voltage} (0.1 second period)
    - Rest for 10 minutes
    - {block: 85 %, include: prbs-three-modes}
retire:
  soh: 50 %
  resistance: 500 %
  cycles: 190
use:
  temperature: 20 °C
  end_of_life: 80 %
  doubling: 10 K
