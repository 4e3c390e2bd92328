# After Scott and Hasan, IEEE Access, 2019. It takes about two weeks.
name: very-low-frequency
description: Impedance at half charge from 1 Hz down to 10 µHz, with the voltage held before each frequency
steps:
  - sweep:
      from: 1 Hz
      to: 10 µHz
      points_per_decade: 3
      cycles: 6
      response: 10 mV
      soc_swing: 5 %
      hold_at: 50 %
      hold_for: 24 hours
