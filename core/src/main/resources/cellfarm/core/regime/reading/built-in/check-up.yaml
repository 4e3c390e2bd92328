name: check-up
description: Capacity at the standard currents, then an impedance spectrum at half charge
steps:
  - Charge at ${cell.charge_current} until ${cell.charge_voltage}
  - Hold at ${cell.charge_voltage} until ${cell.charge_end_current}
  - Rest for 30 minutes
  - Discharge at ${cell.discharge_current} until ${cell.cutoff_voltage}
  - Rest for 10 minutes
  - Charge at ${cell.charge_current} until 50 % SoC or ${cell.charge_voltage}
  - Rest for 30 minutes
  - Sweep from 1 kHz to 0.1 Hz at 0.075C with 3 points per decade
