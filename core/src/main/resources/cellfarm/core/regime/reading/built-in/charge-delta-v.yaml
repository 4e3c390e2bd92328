name: charge-delta-v
description: A fast charge that ends when the voltage falls from its peak
chemistries: [nickel]
parameters:
  current: 1C
  drop: ${5 mV * cell.series}
  temperature: {default: 45 °C, description: It ends here at the latest}
  most: {default: 150 %, description: "Of the rated capacity, at the most"}
steps:
  - Charge at ${current} until -dV ${drop} or ${temperature} or ${most} of capacity
