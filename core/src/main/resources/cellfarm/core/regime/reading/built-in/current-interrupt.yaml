name: current-interrupt
description: A discharge that is cut off, for the ohmic and charge-transfer resistances and the surface capacitance
parameters:
  current: 0.5C
  load: 1 minute
  interruption: 10 s
  times: 3
steps:
  - Rest for 1 minute
  - block: current-interrupt
    repeat: ${times}
    steps:
      - Discharge at ${current} for ${load} or until ${cell.cutoff_voltage}
      - Rest for ${interruption}
