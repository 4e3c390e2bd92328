name: rate-test
description: Capacity at four discharge rates, each after a standard charge
parameters:
  rate1: 0.2C
  rate2: 0.5C
  rate3: 1C
  rate4: 2C
  rest: 30 minutes
steps:
  - block: ${rate1}
    include: capacity
    with: {current: "${rate1}", rest: "${rest}"}
  - block: ${rate2}
    include: capacity
    with: {current: "${rate2}", rest: "${rest}"}
  - block: ${rate3}
    include: capacity
    with: {current: "${rate3}", rest: "${rest}"}
  - block: ${rate4}
    include: capacity
    with: {current: "${rate4}", rest: "${rest}"}
