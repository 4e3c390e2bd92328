name: charge-profile
description: A recorded current or power, from a CSV file, between the cell type's voltages
parameters:
  file: {description: A table of time and current or power}
  positive: {default: charge, description: "What the file's positive values do: charge or discharge"}
  scale: 1
  passes: 1
steps:
  - profile: ${file}
    positive: ${positive}
    scale: ${scale}
    passes: ${passes}
    until: above ${cell.charge_voltage} or below ${cell.cutoff_voltage}
