name: ac-resistance
description: The impedance near 1 kHz, whose real part data sheets give as the AC resistance
steps:
  - Measure 1 kHz resistance
