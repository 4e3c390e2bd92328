# The band and the number of points are those of Waligo's sweep (Cape Town, 2018); they are evenly spaced here.
name: wide-sweep
description: 19 sines from 2 kHz to 20 mHz, each with a response under 5 mV
steps:
  - sweep:
      response: 5 mV
      frequencies: [2 kHz, 1 kHz, 560 Hz, 290 Hz, 155 Hz, 82 Hz, 43 Hz, 23 Hz, 12 Hz, 6.3 Hz, 3.3 Hz, 1.8 Hz,
        930 mHz, 490 mHz, 260 mHz, 136 mHz, 72 mHz, 38 mHz, 20 mHz]
