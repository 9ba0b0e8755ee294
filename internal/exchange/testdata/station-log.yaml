title: Our station log
service: DW

files:
  - name: calls
    columns:
      - {column: [Ref, Reference], answer: 1.1}
      - {column: Date, clock: Time, answer: 2.1}
      - {column: Type, answer: 3.1, labels: types}
      - {column: Premises, answer: 3.2, labels: premises}
      - {column: Pumps, answer: 3.7, when: {answer: 3.1, is: Fire}}
      - {column: Remarks, answer: notes.general, blank: "-"}
      - {column: Watch, keep: Watch}

  - name: appliances
    rows: vehicles
    time_zone: UTC
    columns:
      - {column: Ref, answer: 1.1}
      - {column: Callsign, answer: 6.3}
      - {column: Arrived, answer: 6.8}

labels:
  types: {F: Fire, SSC: SpecialService, FA: FalseAlarm}
  premises:
    Semi: House - single occupancy
    Skip: 426
    Flat: [3000, 3010]
