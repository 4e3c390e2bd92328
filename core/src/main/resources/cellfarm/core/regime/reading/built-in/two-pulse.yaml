name: two-pulse
description: A first pulse clears the surface charge; the recovery after a second is what is read
parameters:
  current: 0.5C
  pulse: 10 s
  gap: 10 s
  recovery: {default: 30 s, description: It is read after 5 s}
steps:
  - Rest for 1 minute
  - block: two-pulse
    steps:
      - Discharge at ${current} for ${pulse} or until ${cell.cutoff_voltage}
      - Rest for ${gap}
      - Discharge at ${current} for ${pulse} or until ${cell.cutoff_voltage}
      - Rest for ${recovery}
