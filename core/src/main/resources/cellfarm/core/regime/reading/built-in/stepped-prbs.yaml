# A 6-bit sequence at eight clocks, after Fairweather (Sheffield, 2015).
name: stepped-prbs
description: A bipolar binary sequence at eight clocks, from 16 mHz to 167 Hz
steps:
  - prbs:
      bits: 6
      clock: [1 Hz, 2 Hz, 5 Hz, 10 Hz, 25 Hz, 50 Hz, 125 Hz, 500 Hz]
      amplitude: 0.08C
