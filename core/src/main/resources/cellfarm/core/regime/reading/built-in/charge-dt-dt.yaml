name: charge-dt-dt
description: A fast charge that ends when the cell begins to warm quickly
chemistries: [nickel]
parameters:
  current: 1C
  rise: 1 K/min
  temperature: {default: 45 °C, description: It ends here at the latest}
  most: {default: 150 %, description: "Of the rated capacity, at the most"}
steps:
  - Charge at ${current} until dT/dt above ${rise} or ${temperature} or ${most} of capacity
