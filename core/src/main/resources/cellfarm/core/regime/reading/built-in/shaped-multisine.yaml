name: shaped-multisine
description: Octave tones from 20 mHz to 82 Hz, each sized for the same small response (BIS)
steps:
  - multisine: {design: bis, from: 20 mHz, to: 80 Hz, response: 2 mV, periods: 1}
