"""Life data and inspection records from a user's tables. Needs no Django."""

# For the help of --column.
LIFE_ROLES = "life data: time, status, failed, suspended, count, start, end, stress and others"
INSPECTION_ROLES = "inspections: size, hit, missed, trials, signal, measured, inspector and others"
