name: linearity
description: An odd multisine at two amplitudes; what appears on its empty lines is distortion
steps:
  - multisine: {design: odd, from: 0.1 Hz, to: 100 Hz, amplitude: 0.1C}
  - Rest for 1 minute
  - multisine: {design: odd, from: 0.1 Hz, to: 100 Hz, amplitude: 0.4C}
