# Incoming inspection of a 20 Ah NMC cell that is shipped at about 30 % SoC.
# Past min or max a cell is rejected. Past a limit under 'marginal' it is accepted as marginal.
format: 1
name: nmc-20ah incoming inspection
cell_type: nmc-20ah

voltage:                  # a cell outside this window gets no current
  min: 3.58 V
  max: 3.70 V

ac_resistance:            # the real part at 1 kHz
  max: [2.2 mOhm, median + 20 %]
  marginal: {max: median + 3 sigma}

dc_resistance:
  current: 0.5C
  time: 10 s
  max: [5.4 mOhm, median + 20 %]
  marginal: {max: median + 3 sigma}

spectrum:                 # how far its shape is from the lot's, in sigmas
  to: 1 Hz
  max: 6
  marginal: {max: 4}

self_discharge:           # the cell is off the rack between two readings
  after: 5 days
  min: -1 mV/day          # a voltage that rises belongs to another cell
  max: 1 mV/day
  marginal: {max: 0.5 mV/day}

capacity:                 # takes five hours a cell; leave it out for a quick screen
  min: [18.5 Ah, median - 6 %]
  marginal: {min: median - 3 sigma}

pack: 12s4p
