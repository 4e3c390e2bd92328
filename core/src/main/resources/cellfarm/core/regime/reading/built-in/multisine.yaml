name: multisine
description: 13 tones an octave apart, from 20 mHz to 82 Hz, in under three minutes (HCSD)
steps:
  - Multisine from 20 mHz to 80 Hz at 0.25C
