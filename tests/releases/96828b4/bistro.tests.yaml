- name: call of 2026-12-25 05.55
  today: 2025-06-11
  needs_hooks: true
  turns:
  - The table for four people.
  - tomorrow at seven
  - outside
  - 'yes'
  slots:
    guests: '4'
    day: '2025-06-12'
    time: '19:00'
    seating: terrace
  status: complete
