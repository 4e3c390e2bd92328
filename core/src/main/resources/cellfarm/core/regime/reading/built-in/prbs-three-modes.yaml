# After Fairweather (Sheffield, 2015): charge mode shows a full cell, and discharge mode an empty one.
name: prbs-three-modes
description: The same binary sequence in discharge, charge and bipolar mode, from 0.1 to 30 Hz
steps:
  - prbs: {mode: discharge, from: 0.1 Hz, to: 30 Hz, amplitude: 0.06C}
  - Rest for 5 minutes
  - prbs: {mode: charge, from: 0.1 Hz, to: 30 Hz, amplitude: 0.06C}
  - Rest for 5 minutes
  - prbs: {mode: bipolar, from: 0.1 Hz, to: 30 Hz, amplitude: 0.06C}
