# Try it first: cellfarm regime check three-cycles.yaml --cell-type nmc-20ah
name: three cycles
limits: {max_temperature: 45 °C}
steps:
  - repeat: 3
    steps:
      - Charge at 0.5C until 4.15 V
      - Hold at 4.15 V until C/20
      - Rest for 20 minutes
      - Discharge at 1C until 3.0 V
      - Rest for 20 minutes
