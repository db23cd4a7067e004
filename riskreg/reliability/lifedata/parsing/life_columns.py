"""The columns of a life-data table."""

from riskreg.i18n import Message
from riskreg.reliability.lifedata.parsing.columns import Wanted

# Where a label has the words of several, the first here takes it.
COLUMNS = (
    Wanted("entry", Message("age on entering the study"), "entry time, entry age, truncation"),
    Wanted(
        "in_service",
        Message("date put in service"),
        "in service date, date in service, installed, install date, installation date, date "
        "installed, start date, commissioned, commissioning date, put in service, service date, "
        "sale date, ship date, data punerii in functiune, data instalarii, inbetriebnahme",
        "installed installation commissioned",
    ),
    Wanted(
        "failure_date",
        Message("date of failure"),
        "date of failure, date failed, failed on, fail date, failed date, return date, "
        "data defectarii, ausfalldatum",
    ),
    Wanted(
        "end_date",
        Message("date of failure or last seen"),
        "removal date, removed, date removed, out of service, out of service date, last seen, "
        "last seen date, as of, as of date, observation date, observed until, suspension date, "
        "censor date, censoring date, report date, event date",
    ),
    Wanted("hours_a_day", Message("running hours a day"), "hours per day"),
    Wanted(
        "suspended",
        Message("suspended or not, or how many were"),
        "censored, is censored, right censored, suspension, suspensions, number suspended, "
        "number censored, n censored, n censor, withdrawn, runout, cenzurat, zensiert",
        "censored suspended suspensions",
    ),
    Wanted(
        "start",
        Message("last seen working"),
        "last seen working, last inspected, last inspection, last good, last ok, previous "
        "inspection, interval start, start time, time from, from, lower, lower bound, left, "
        "low, xl, t1, time1, begin, de la, von",
        "start lower from left",
    ),
    Wanted(
        "end",
        Message("end of the interval"),
        "interval end, end time, stop, time to, to, upper, upper bound, right, high, xr, t2, "
        "time2, found failed, first seen failed, pana la, bis",
        "end upper right",
    ),
    Wanted(
        "suspension_time",
        Message("time of a suspension"),
        "suspension times, censoring time, censoring times, censored time, censored times, "
        "right censored times",
    ),
    Wanted(
        "status",
        Message("status"),
        "status, state, f s, f or s, state f or s, event, event observed, delta, outcome, result, "
        "condition, stare, zustand, etat, estado, censoring, censor, cens, censoring indicator",
        "status state censoring",
    ),
    Wanted(
        "mean",
        Message("mean life of a level"),
        "mean life, mean time to failure, mean lifetime, average life, mttf, mtbf, durata medie",
    ),
    Wanted(
        "time",
        Message("time"),
        "time to failure, failure time, failure times, time, times, state end time, ttf, "
        "failed at, "
        "life, lifetime, age, duration, operating hours, running hours, "
        "hours, cycles, cycles to failure, days, months, minutes, years, km, miles, mileage, "
        "kilometers, kilometres, runtime, run time, cycle count, number of cycles, revolutions, "
        "futime, interval, distance, t, timp, durata, ore, zeit, lebensdauer, temps, "
        "duree, tiempo, tempo, czas, time to repair, repair time, ttr, downtime",
        "time times hours hrs life lifetime age duration cycles days months minutes years km miles "
        "seconds weeks kilometers kilometres mileage distance kilocycles megacycles runtime "
        "revolutions timp zeit",
    ),
    Wanted(
        "failed",
        Message("failed or not, or how many did"),
        "failure, failures, is failed, fail, number failed, number of failures, n failed, "
        "n event, events, deaths, defectari, defecte, ausfalle",
        "failed failures",
    ),
    Wanted(
        "count",
        Message("number of units"),
        "count, counts, quantity, qty, number in state, number of units, n units, units, "
        "number of items, number of specimens, number of samples, number of parts, number of "
        "observations, no of units, no of items, multiplicity, number in group, "
        "number of events, "
        "frequency, freq, n, weight, weights, number, cantitate, numar, anzahl, nombre, cantidad",
        "count quantity qty",
    ),
    Wanted(
        "stress",
        Message("stress"),
        "stress, stress level, temperature, temp, temperatura, temperatur, voltage, volts, kv, "
        "load, tensiune, spannung, pressure, humidity, degrees c, deg c, celsius, kelvin",
        "stress temperature temp voltage",
    ),
)
ROLES = {wanted.key: wanted for wanted in COLUMNS}
TIMES = ("time", "end", "mean", "suspension_time", "in_service")
LIVES = (*TIMES[:4], "start")  # all in one unit
NUMBERS = (*TIMES[:4], "start", "count", "failed", "suspended", "stress", "hours_a_day")
REPAIR_WORDS = {"repair", "repairs", "ttr", "downtime", "reparatie", "reparare", "reparatur"}
