name: charge-three-stage
description: Bulk, absorption and float, with equalisation if asked for
chemistries: [lead-acid]
parameters:
  current: ${cell.charge_current}
  voltage: ${cell.charge_voltage}
  end_current: ${cell.charge_end_current}
  coefficient: ${-3 mV/K * cell.series}
  equalise: no
  equalise_voltage: ${2.55 V * cell.series}
  equalise_time: 2 hours
  float_voltage: ${2.275 V * cell.series}
  float_time: 12 hours
steps:
  - block: bulk-and-absorption
    include: charge-compensated
    with: {current: "${current}", voltage: "${voltage}", end_current: "${end_current}", coefficient: "${coefficient}"}
  - block: equalisation
    when: ${equalise}
    steps:
      - Hold at ${equalise_voltage} limited to ${end_current} for ${equalise_time} or until 45 °C
  - block: float
    include: charge-float
    with: {voltage: "${float_voltage}", time: "${float_time}", current_limit: "${current}", coefficient: "${coefficient}"}
