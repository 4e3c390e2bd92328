name: storage
description: Brings the cell to a state of charge by way of full, and watches it rest
parameters:
  soc: 50 %
  time: 7 days
steps:
  - include: charge-cccv
  - Rest for 30 minutes
  - Go to ${soc} SoC
  - block: storage
    steps:
      - Rest for ${time} (log every 5 minutes or ${1 mV * cell.series})
