"""One made-up day of weather, and a writer for each format that follows the format's own documentation."""

import datetime as dt
import io
import math
import textwrap
import zipfile
from typing import NamedTuple

import openpyxl

LATITUDE, LONGITUDE, OFFSET = 40.5, -80.25, -5
KNOT, FOOT = 1852 / 3600, 0.3048
OKTAS = {"CLR": 0, "FEW": 2, "SCT": 4, "BKN": 7, "OVC": 8, "VV": 9}
TENTHS = {"CLR": 0, "FEW": 3, "SCT": 5, "BKN": 9, "OVC": 10, "VV": 10}


class Hour(NamedTuple):
    local: dt.datetime
    knots: int
    direction: int
    sky: str
    base: int | None
    celsius: float

    @property
    def utc(self):
        return self.local - dt.timedelta(hours=OFFSET)

    @property
    def speed(self):
        return self.knots * KNOT

    @property
    def ceiling(self):
        """In feet."""
        return self.base if OKTAS[self.sky] > 4 else math.inf

    def metres(self, unlimited):
        return unlimited if self.ceiling == math.inf else round(self.ceiling * FOOT)


def ending(time):
    """The day and the hour, from 1 to 24, that end at `time`."""
    start = time - dt.timedelta(hours=1)
    return start, start.hour + 1


_SKIES = [("CLR", None), ("FEW", 25000), ("SCT", 4000), ("BKN", 7000), ("OVC", 16000), ("VV", 200)]
# It crosses a leap day, and the day of the month is over 12 so that its dates are not ambiguous.
HOURS = [
    Hour(
        dt.datetime(2004, 2, 28, 13) + dt.timedelta(hours=i),
        i % 13,
        10 * (i + 1) if i % 13 else 0,
        *_SKIES[i % 6],
        i / 2 - 4,
    )
    for i in range(36)
]


def text(lines):
    return "".join(f"{line}\n" for line in lines).encode()


def table():
    header = "time,wind_speed (m/s),wind_direction (deg),cloud (oktas),ceiling (ft),temperature (°C)"
    rows = (
        f"{h.local:%Y-%m-%dT%H:%M}-05:00,{h.speed:.2f},{h.direction},{OKTAS[h.sky]},"
        f"{'unlimited' if h.ceiling == math.inf else h.ceiling},{h.celsius}"
        for h in HOURS
    )
    return text([header, *rows])


def xlsx():
    book = openpyxl.Workbook()
    book.active.append(["About this workbook"])
    sheet = book.create_sheet("Hours")
    for row in (["Airport observations"], [], ["Date", "Time", "Wind speed", "Wind dir", "Cloud", "Ceiling", "Temp"]):
        sheet.append(row)
    sheet.append([None, None, "knots", "degrees", "tenths", "m", "°C"])
    for h in HOURS:
        day, hour = ending(h.local)
        clock = dt.timedelta(hours=hour) if hour == 24 else dt.time(hour)
        sheet.append([day.date(), clock, h.knots, h.direction, TENTHS[h.sky], h.metres(77777), h.celsius])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


EPW_HEADER = [
    f"LOCATION,Testville,PA,USA,made up,000000,{LATITUDE},{LONGITUDE},{OFFSET}.0,350.0",
    "DESIGN CONDITIONS,0",
    "TYPICAL/EXTREME PERIODS,0",
    "GROUND TEMPERATURES,0",
    "HOLIDAYS/DAYLIGHT SAVINGS,Yes,0,0,0",
    "COMMENTS 1,",
    "COMMENTS 2,",
    "DATA PERIODS,1,1,Data,Saturday,2/28,2/29",
]


def epw_row(date, hour, minute=60, celsius=5, pressure=97000, ghi=0, direction=90, speed=3, cloud=5, ceiling=77777):
    return (
        f"{date},{hour},{minute},?9?9,{celsius},-9.0,50,{pressure},0,0,300,{ghi},0,0,0,0,0,0,{direction},{speed:.1f},"
        f"{cloud},{cloud},16.0,{ceiling},9,999999999,10,0.1,0,88,0.2,0.0,1.0"
    )


def epw():
    rows = []
    for h in HOURS:
        day, hour = ending(h.local)
        date = f"{day.year},{day.month},{day.day}"
        rows.append(
            epw_row(date, hour, 60, h.celsius, 97000 + hour, 0, h.direction, h.speed, TENTHS[h.sky], h.metres(77777))
        )
    return text(EPW_HEADER + rows)


def tmy3():
    header = (
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),TotCld (tenths),OpqCld (tenths),Dry-bulb (C),Pressure (mbar),"
        "Wdir (degrees),Wspd (m/s),CeilHgt (m),CeilHgt source,CeilHgt uncert (code),Pwat (cm)"
    )
    rows = []
    for h in HOURS:
        day, hour = ending(h.local)
        rows.append(
            f"{day:%m/%d/%Y},{hour:02}:00,-9900,{TENTHS[h.sky]},{TENTHS[h.sky]},{h.celsius},{960 + hour},"
            f"{h.direction},{h.speed:.1f},{h.metres(77777)},A,7,1.5"
        )
    return text([f'000001,"TESTVILLE, NORTH",PA,{OFFSET}.0,{LATITUDE},{LONGITUDE},350', header, *rows])


def tmy2():
    rows = []
    for h in HOURS:
        day, hour = ending(h.local)
        rows.append(
            f" {day:%y%m%d}{hour:02}00000000{'0000?0' * 7}{TENTHS[h.sky]:02}A7{TENTHS[h.sky]:02}A7"
            f"{round(h.celsius * 10):04}A7-090A7050A7{960 + hour:04}A7{h.direction:03}A7{round(h.speed * 10):03}A7"
            f"0160A7{h.metres(88888):05}A70999999999010F8050F8000A788E7"
        )
    return text([f" 00001 {'NEW TESTVILLE':22} PA  -5 N 40 30 W  80 15   350", *rows])


def iem():
    rows = []
    for h in HOURS:
        group = h.sky + (f"{h.base // 100:03}" if h.base else "")
        rows.append(
            f"TST,{h.utc:%Y-%m-%d %H:%M},{LONGITUDE},{LATITUDE},{h.celsius * 1.8 + 32:.2f},{h.direction}.00,"
            f"{h.knots}.00,T,{h.sky:3},M,{h.base or 'M'},M,KTST {h.utc:%d%H%M}Z {h.direction:03}{h.knots:02}KT {group}"
        )
    return text(["station,valid,lon,lat,tmpf,drct,sknt,p01i,skyc1,skyc2,skyl1,skyl2,metar", *rows])


def _isd_fields(h):
    wind = f"{h.direction:03},5,N,{round(h.speed * 10):04},5" if h.knots else "999,9,C,0000,5"
    layer = f"{OKTAS[h.sky]:02},5,+{round(h.base * FOOT) if h.base else 99999:05},5,99,9"
    return wind, f"{h.metres(22000):05},5,9,N", f"{round(h.celsius * 10):+05},5", layer


def isd_line(
    time, wind="090,5,N,0030,5", ceiling="22000,5,9,N", temperature="+0050,5", more="", kind="FM-15", code="00000199999"
):
    mandatory = f"{wind}{ceiling}016000199{temperature}+99999999999".replace(",", "")
    more = more.replace(",", "")
    return f"{len(more):04}{code}{time}7+40500-080250{kind:5}+0350KTST V020{mandatory}{more}"


def isd():
    lines = []
    for h in HOURS:
        *mandatory, layer = _isd_fields(h)
        lines.append(isd_line(f"{h.utc:%Y%m%d%H%M}", *mandatory, f"ADDGA1{layer}REMMET012GF108991 ABC"))
    return text(lines)


def isd_csv():
    rows = [["STATION", "DATE", "LATITUDE", "LONGITUDE", "NAME", "REPORT_TYPE", "WND", "CIG", "TMP", "GA1"]]
    for h in HOURS:
        rows.append(["00000199999", h.utc.isoformat(), LATITUDE, LONGITUDE, "TESTVILLE, US", "FM-15", *_isd_fields(h)])
    return text(",".join(f'"{cell}"' for cell in row) for row in rows)


def aermet(year="%y"):
    rows = []
    for h in HOURS:
        day, hour = ending(h.local)
        rows.append(
            f"{day:{year}} {day.month:2} {day.day:2} {day:%j} {hour:2} {hour - 20.5:6.1f} {hour / 50:6.3f} "
            f"-9.000 -9.000 -999.  300. {hour * 10:8.1f}  0.1500   1.00   0.20 {h.speed:7.2f} {h.direction:6.1f} "
            f"6.1 {h.celsius + 273.15:6.2f} 2.0     0   0.00    50. {960 + hour:5}. {TENTHS[h.sky]:5} NAD-SFC NoSubs"
        )
    return text(["   40.500N   80.250W          UA_ID: 00001  SF_ID: 00002  OS_ID:        VERSION: 24142", *rows])


def knmi():
    lines = [
        "# SOURCE: made up",
        "# STN         LON(east)   LAT(north)  ALT(m)      NAME",
        f"# 999         {LONGITUDE:.3f}     {LATITUDE:.3f}      350.00      Testville",
        "# STN,YYYYMMDD,   HH,   DD,   FF,    T,    N",
        "#",
    ]
    for h in HOURS:
        day, hour = ending(h.utc)
        cells = (hour, h.direction, round(h.speed * 10), round(h.celsius * 10), OKTAS[h.sky])
        lines.append(f"  999,{day:%Y%m%d}," + ",".join(f"{cell:5}" for cell in cells))
    return text(lines)


def open_meteo():
    lines = [
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
        f"{LATITUDE},{LONGITUDE},350.0,-14400,America/New_York,GMT-4",
        "",
        "time,temperature_2m (°C),cloud_cover (%),cloud_cover_low (%),wind_speed_10m (km/h),wind_direction_10m (°)",
    ]
    for h in HOURS:
        time = h.local + dt.timedelta(hours=1)
        lines.append(f"{time:%Y-%m-%dT%H:%M},{h.celsius},{TENTHS[h.sky] * 10},0,{h.speed * 3.6:.1f},{h.direction}")
    return text(lines)


def environment_canada(zone="LST"):
    rows = [
        f"Longitude (x)|Latitude (y)|Station Name|Climate ID|Date/Time ({zone})|Year|Month|Day|Time ({zone})|Temp (°C)|"
        "Temp Flag|Wind Dir (10s deg)|Wind Dir Flag|Wind Spd (km/h)|Wind Spd Flag"
    ]
    for h in HOURS:
        time = h.utc if zone == "UTC" else h.local
        rows.append(
            f"{LONGITUDE}|{LATITUDE}|TESTVILLE|000A1|{time:%Y-%m-%d %H:%M|%Y|%m|%d|%H:%M}|{h.celsius}||"
            f"{h.direction // 10}||{round(h.speed * 3.6)}|"
        )
    return text('"' + row.replace("|", '","') + '"' for row in rows)


def toa5():
    lines = [
        '"TOA5","Testville","CR1000","1","CR1000.Std.32","CPU:mast.CR1","2","Hourly"',
        '"TIMESTAMP","RECORD","WS_ms_S_WVT","WindDir_D1_WVT","WindDir_SD1_WVT","AirTC_Avg"',
        '"TS","RN","meters/second","Deg","Deg","Deg C"',
        '"","","WVc","WVc","WVc","Avg"',
    ]
    return text(lines + [f'"{h.local}",{i},{h.speed:.3f},{h.direction},"NAN",{h.celsius}' for i, h in enumerate(HOURS)])


def ameriflux():
    lines = ["# Site: XX-Tst", "# Version: 1-1", "TIMESTAMP_START,TIMESTAMP_END,WS_1_1_1,WD_1_1_1,TA_F,H"]
    for h in HOURS:
        lines.append(
            f"{ending(h.local)[0]:%Y%m%d%H%M},{h.local:%Y%m%d%H%M},{h.speed:.3f},{h.direction},{h.celsius},-9999"
        )
    return text(lines)


def openair():
    rows = (f"{h.local},{h.speed:.2f},{h.direction},{h.celsius},{OKTAS[h.sky]}" for h in HOURS)
    return text(["date,ws,wd,air_temp,cl", *rows])


WRITERS = (table, xlsx, epw, tmy3, tmy2, iem, isd, isd_csv, aermet, knmi, open_meteo, environment_canada, toa5)
WRITERS += (ameriflux, openair)


def lines(block):
    """Turn an indented block into a file."""
    return textwrap.dedent(block).lstrip("\n").encode()


def archive(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in members.items():
            packed.writestr(name, data)
    return out.getvalue()


def utc(station):
    """Give a record's times as days of the month and UTC clock times."""
    return list(station.data.index.tz_convert("UTC").strftime("%d %H:%M"))
