# Which instrument is on which port, and which cell it holds. 'cellfarm ports' drafts such a file.
agent: rack-a
channels:
  - name: ch01
    port: /dev/serial/by-id/usb-amplifier-01
    cell: {id: A1, type: nmc-20ah}
    sensors: 2
  - name: ch02
    port: /dev/serial/by-id/usb-amplifier-02
    sensors: 2
