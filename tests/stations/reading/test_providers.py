"""Each provider's names, units, zone and codes, in invented rows laid out as its documentation describes."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import NeedsAnswer, StationError, read, read_series
from tests.stations.reading.writers import archive, lines, utc

NAN, INF = np.nan, np.inf
CASES = Path(__file__).parent / "cases"
# File, options, then the first row's UTC time and values.
SAMPLES = {
    "GHCNh, flagged": (
        """
        STATION|DATE|wind_speed|wind_speed_Quality_Code|wind_direction|wind_direction_Quality_Code|sky_cover_layer_1|temperature
        XXI0000XTST|2026-03-14T06:00:00|4.0|1|200|7|06|4.5
        """,
        {},
        "14 06:00",
        {"wind_speed": 4, "wind_direction": NAN, "cloud": 6 / 8, "temperature": 277.65},
    ),
    "GHCNh, a base with no cover": (
        """
        STATION|DATE|wind_speed|wind_speed_Quality_Code|sky_cover_layer_1|sky_cover_layer_baseht_1
        XXI0000XTST|2026-03-14T06:00:00|4.0|2||800
        """,
        {},
        "14 06:00",
        {"wind_speed": 4, "cloud": NAN, "ceiling": NAN},
    ),
    "LCD, suspect values and a report's own time": (
        """
        STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlySkyConditions,HourlyWindDirection,HourlyWindSpeed,REM
        79990099901,2026-03-14T22:52:00,FM-15,50s,X:10 BKN:07s 12s OVC:08 30,VRB,10s,METAR XX9Z 150452Z VRB09KT
        """,
        {},
        "15 04:52",
        {"wind_speed": 4.4704, "wind_direction": NAN, "cloud": 1, "ceiling": 365.76, "temperature": 283.15},
    ),
    "LCD 2 in US units": (
        """
        STATION,DATE,HourlyStationPressure,HourlyWindSpeed
        USW00099901,2026-03-14T06:00:00,30.00,10
        """,
        {"utc_offset": -6},
        "14 12:00",
        {"wind_speed": 4.4704, "pressure": 101591.67},
    ),
    "ISD-Lite": (
        "2026 03 14 06   -35   -60 10150     0     0    15 -9999 -9999\n",
        {},
        "14 06:00",
        {"wind_speed": 0, "cloud": 7 / 8, "temperature": 269.65},
    ),
    "DWD, layers": (
        """
        STATIONS_ID;MESS_DATUM;QN_8; V_N;V_N_I;V_S1_HHS;V_S1_NS;V_S2_HHS;V_S2_NS;FF;DD;P;P0;eor
        99901;2026031406;3;7;I;300;2;1200;6;3.0;990;1020.0;990.0;eor
        """,
        {},
        "14 06:00",
        {"wind_speed": 3, "wind_direction": NAN, "cloud": 7 / 8, "ceiling": 1200, "pressure": 99000},
    ),
    "MIDAS, bases in decametres": (
        """
        ob_time,id,src_id,wind_speed,cld_ttl_amt_id,cld_base_ht,cld_amt_id_1,cld_base_ht_id_1,cld_amt_id_2,cld_base_ht_id_2
        2026-03-14 06:00:00,99,99901,18,8,40,3,40,7,90
        end data
        """,
        {},
        "14 06:00",
        {"wind_speed": 9.26, "cloud": 1, "ceiling": 900},
    ),
    "Météo-France, where DIR is sunshine": (
        """
        POSTE;DATE;FF;QFF;DIR;GLO;N;N1;B1;T;T10
        45999001;2026031412;3,5;1;120;180;9;8;150;4,5;9,0
        """,
        {},
        "14 12:00",
        {"wind_speed": 3.5, "wind_direction": NAN, "irradiance": 500, "cloud": 1, "ceiling": 150},
    ),
    "Météo-France overseas": (
        """
        NUM_POSTE;NOM_USUEL;AAAAMMJJHH;FF
        97499001;ESSAI;2026031412;3.5
        """,
        {"utc_offset": 4},
        "14 08:00",
        {"wind_speed": 3.5},
    ),
    "Météo-France SYNOP": (
        """
        numer_sta;date;pmer;dd;ff;t;n;pres;nnuage1;hnuage1;
        07999;20260314060000;102000;200;2.5;281.15;75;mq;6;450;
        """,
        {},
        "14 06:00",
        {"wind_speed": 2.5, "temperature": 281.15, "cloud": 0.75, "ceiling": 450, "pressure": NAN},
    ),
    "BoM, three clocks": (
        "hd,Station Number,"
        + "".join(
            f"Year Month Day Hours Minutes in YYYY,MM,DD,HH24,MI format in {clock} time,"
            for clock in ("Local", "Local standard", "Universal coordinated")
        )
        + "Wind (1 minute) speed in km/h,Quality of wind speed,Air Temperature in degrees Celsius,"
        "Quality of air temperature,#\nhd,99901,2026,01,15,09,30,2026,01,15,08,30,2026,01,14,22,30,18,Y,55,W,#\n",
        {},
        "14 22:30",
        {"wind_speed": 5, "temperature": NAN},
    ),
    "BoM, cloud in groups": (
        "hm,Station Number,Day/Month/Year in DD/MM/YYYY format,Hour24:Minutes  in HH24:MI format in Local time,"
        "Day/Month/Year in DD/MM/YYYY format,Hour24:Minutes  in HH24:MI format in Local standard time,"
        "Wind speed in km/h,Wind speed quality,Cloud amount(of first group) in eighths,"
        "Cloud height (of first group) in feet,Cloud amount(of second group) in eighths,"
        "Cloud height (of second group) in feet,#\nhm,99901,02/01/2026,00:30,01/01/2026,23:30,36,N,1,1000,6,5000,#\n",
        {"utc_offset": 10},
        "01 13:30",
        {"wind_speed": 10, "cloud": 6 / 8, "ceiling": 1524},
    ),
    "Environment Canada, local dates only": (
        """
        x,y,CLIMATE_IDENTIFIER,LOCAL_DATE,LOCAL_HOUR,WIND_DIRECTION,WIND_SPEED
        -79.6,43.7,9999001,2026-03-14 06:00:00,6,0,18
        """,
        {"utc_offset": -5},
        "14 11:00",
        {"wind_speed": 5, "wind_direction": NAN},
    ),
    "Meteostat, bulk": (
        """
        year,month,day,hour,temp,temp_source,wspd,wspd_source,pres,pres_source,cldc,cldc_source
        2026,3,14,6,4.5,metar,18,metar,1020,metar,6,metar
        """,
        {"utc_offset": 2},
        "14 06:00",
        {"wind_speed": 5, "cloud": 6 / 8, "pressure": NAN},
    ),
    "Meteostat, no header": (
        "2026-03-14,6,4.5,1.0,80,,,200,18.0,,1020.0,,3\n",
        {},
        "14 06:00",
        {"wind_speed": 5, "wind_direction": 200},
    ),
    "NASA POWER, solar time": (
        """
        -BEGIN HEADER-
        NASA/POWER Source Native Resolution Hourly Data
        Dates (month/day/year): 03/14/2026 through 03/14/2026 in LST
        Location: latitude  -20.5   longitude -47.25
        Parameter(s):
        ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance (MJ/hr)
        -END HEADER-
        YEAR,MO,DY,HR,WS50M,WS10M,ALLSKY_SFC_SW_DWN,PS
        2026,3,14,12,7.0,4.0,1.8,-999
        """,
        {},
        "14 15:00",
        {"wind_speed": 4, "irradiance": 500, "pressure": NAN},
    ),
    "PVGIS, on a tilted plane": (
        """
        Latitude (decimal degrees):\t45.000
        Longitude (decimal degrees):\t8.000

        time,G(i),H_sun,T2m,WS10m,Int
        20200314:1210,700.0,40.0,12.0,2.5,0.0

        G(i): Global irradiance on the inclined plane (W/m2)
        PVGIS (c) European Union, 2001-2026""",
        {},
        "14 12:10",
        {"wind_speed": 2.5, "irradiance": NAN, "temperature": 285.15},
    ),
    "PVGIS, on a level plane": (
        "Latitude (decimal degrees): 45\nLongitude (decimal degrees): 8\nElevation (m): 9\nRadiation database: X\n"
        "Slope: 0 deg.\ntime,G(i),WS10m,Int\n20200314:1210,700.0,2.5,0.0\n",
        {},
        "14 12:10",
        {"wind_speed": 2.5, "irradiance": 700},
    ),
    "DWD, ten minutes, in MEZ before 2000 and with 0 for north": (
        "STATIONS_ID;MESS_DATUM;QN;FF_10;DD_10;eor\n99901;199903141210;1;3.5;0;eor\n",
        {},
        "14 11:10",
        {"wind_speed": 3.5, "wind_direction": 0},
    ),
    "DWD, hourly, with 0 for no direction": (
        "STATIONS_ID;MESS_DATUM;QN_8;FF;DD;eor\n99901;2026031412;1;0.5;0;eor\n",
        {},
        "14 12:00",
        {"wind_speed": 0.5, "wind_direction": NAN},
    ),
    "DWD, with a spreadsheet's total": (
        "STATIONS_ID;MESS_DATUM;F\n99901;2026031412;2.5\nTotal;2026031412;2.5\n",
        {},
        "14 12:00",
        {"wind_speed": 2.5},
    ),
    "Environment Canada, in French, whose standard time has no summer": (
        """
        Nom de la Station,Date/Heure (HNL),Dir. du vent (10s deg),Vit. du vent (km/h),Vit. du vent Indicateur
        ESSAI,2026-07-14 06:00,27,18,
        """,
        {"timezone": "America/Toronto"},
        "14 11:00",
        {"wind_speed": 5, "wind_direction": 270},
    ),
    "BoM, a clear sky": (
        "hm,Station Number,Time (UTC),Wind speed in km/h,Ceilometer cloud amount (of first group),"
        "Ceilometer cloud height (of first group) in feet,Ceilometer sky clear flag\n"
        "hm,99901,2026-03-14 06:00,18,,,1\n",
        {},
        "14 06:00",
        {"cloud": 0, "ceiling": INF},
    ),
    "BoM, bases in metres": (
        "hm,Station Number,Time (UTC),Wind speed in km/h,Cloud amount (of first group) in eighths,"
        "Cloud height (of first group) in metres\nhm,99901,2026-03-14 06:00,18,7,900\n",
        {},
        "14 06:00",
        {"cloud": 7 / 8, "ceiling": 900},
    ),
    "AQS, wind": (
        """
        State Code,County Code,Site Num,POC,Parameter Name,Date GMT,Time GMT,Sample Measurement,Units of Measure
        99,001,0001,1,Wind Speed - Resultant,2026-03-14,06:00,18,Knots
        99,001,0001,1,Wind Direction - Resultant,2026-03-14,06:00,200,Degrees Compass
        """,
        {},
        "14 06:00",
        {"wind_speed": 9.26, "wind_direction": 200},
    ),
    "WeatherLink": (
        "\t\tTemp\tWind\tWind\tHi\tIn \nDate\tTime\tOut\tSpeed\tDir\tSpeed\tTemp\n3/14/26\t1:30 p\t50\t10\tW\t19\t70\n",
        {"utc_offset": 0, "columns": {"wind_speed": "Wind Speed:mph", "temperature": "Temp Out:degF"}},
        "14 13:30",
        {"wind_speed": 4.4704, "wind_direction": 270, "temperature": 283.15},
    ),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_first_row(name):
    text, options, time, expected = SAMPLES[name]
    station = read(lines(text), **options)
    row = station.data.iloc[0]
    assert utc(station) == [time]
    assert {key: row.get(key, NAN) for key in expected} == pytest.approx(expected, nan_ok=True)
    assert station.warnings == ()


def dwd(*hours):
    return "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n" + "".join(f"99901;{hour};5;3.0;200;eor\n" for hour in hours)


def test_dwd_metadata_gives_the_zone_of_each_period_and_the_anemometers_height():
    members = {
        "produkt_ff_stunde.txt": dwd(2003083112, 2003090112),
        "Metadaten_Parameter_ff.txt": "99901;19950101;20030831;Test;F;Wind;m/sec;Daten;Stundenwerte in MEZ;;;eor;\n"
        "99901;20030901;20260101;Test;F;Wind;m/sec;Daten 00:00 MEZ;Stundenwerte in UTC;;;eor;\n",
        "Metadaten_Geraete_Windgeschwindigkeit.txt": "99901;Test;10;52;50;18.5;19950101;20260101;;Windmessung;eor;",
    }
    station = read(archive(members))
    assert (utc(station), station.heights, station.warnings) == (["31 11:00", "01 12:00"], {"wind_speed": 18.5}, ())
    assert utc(read(archive(members), timezone="UTC")) == utc(station)
    assert "MEZ" in read(dwd(2003083112).encode()).warnings[0]


def test_bom_zip_gives_the_position():
    members = {
        "HC06D_Data_099901.txt": (CASES / "bom_hc06d.txt").read_bytes(),
        "HC06D_StnDet.txt": "st,099901,40  ,TESTVALE   ,01/1992,  ,-36.1000, 147.2000,GPS,NSW,#\n",
        "HC06D_Notes.txt": "Notes",
    }
    site = read(archive(members), utc_offset=10).site
    assert (site.name, site.latitude, site.longitude) == ("TESTVALE", -36.1, 147.2)


def test_era5_comes_as_a_zip_of_elements():
    members = {
        "wind.csv": "valid_time,u10,v10,u100,v100,latitude,longitude\n2026-03-14 12:00:00,3,-4,6,-8,48,2\n",
        "sun.csv": "valid_time,ssrd,latitude,longitude\n2026-03-14 12:00:00,1800000,48,2\n",
    }
    row = read(archive(members)).data.iloc[0]
    assert row[["wind_speed", "wind_direction", "irradiance"]].tolist() == pytest.approx([5, 323.13, 500], abs=0.01)
    assert read(archive(members), level=100).data["wind_speed"].iloc[0] == 10


def pvgis_year(kind):
    """A typical year whose wind is a tenth of the hour of the day, in PVGIS's "csv" or "json"."""
    hours = pd.date_range("2015", periods=8760, freq="h")
    rows = [{"time(UTC)": f"{t:%Y%m%d:%H%M}", "T2m": 10.0, "G(h)": 0.0, "WS10m": t.hour / 10} for t in hours]
    if kind == "json":
        inputs = {"location": {"latitude": 45.0, "longitude": 8.0, "elevation": 250.0}, "meteo_data": {}}
        outputs = {"months_selected": [], "tmy_hourly": rows}
        return json.dumps({"inputs": inputs, "outputs": outputs, "meta": {"inputs": {}}}).encode()
    head = "Latitude (decimal degrees): 45.000\nLongitude (decimal degrees): 8.000\nElevation (m): 250\nmonth,year\n"
    months = "".join(f"{month},2015\n" for month in range(1, 13))
    return f"{head}{months}{pd.DataFrame(rows).to_csv(index=False)}\nPVGIS (c) European Union\n".encode()


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_a_pvgis_year(kind):
    station = read(pvgis_year(kind))
    assert (station.format, station.site.latitude, station.site.elevation) == ("PVGIS", 45, 250)
    assert (len(station.data), station.heights["wind_speed"]) == (8760, 10)
    assert station.data.loc["2015-03-14 13:00Z", ["wind_speed", "temperature"]].tolist() == [1.3, 283.15]


def test_a_pvgis_year_loses_no_row_beyond_those_that_pvlib_expects():
    longer = pvgis_year("csv").replace(b"\n\nPVGIS", b"\n20160101:0000,10,0,4\n\nPVGIS")
    assert len(read(longer).data) == 8761


def test_nsrdb_is_the_same_by_pvlib_and_saved_again_and_warns_of_its_low_wind():
    download = (CASES / "nsrdb_psm_utc.csv").read_bytes()
    station, saved = read(download), read(download.replace(b",", b";"))
    assert station.data.equals(saved.data)
    assert (station.site, station.warnings) == (saved.site, saved.warnings)
    assert any("wind is at 2 m" in warning for warning in station.warnings)


def test_a_unit_in_a_column_of_its_own_belongs_to_the_values_before_it():
    text = (
        "time,ws,unit,Ozone,status,unit\n2026-03-14T06:00Z,10,kt,40,V,ugm-3\n2026-03-14T07:00Z,20,{},50,V,ugm-3 (UV)\n"
    )
    station = read(text.format("kt").encode())
    assert station.data["wind_speed"].tolist() == pytest.approx([5.144, 10.289], abs=0.001)
    assert station.extra.attrs["units"] == {"Ozone": "ugm-3"}
    with pytest.raises(StationError, match="'ws' changes its unit: 'kt', 'm/s'"):
        read(text.format("m/s").encode())


def test_a_station_is_chosen_by_its_name_too():
    data = lines("""
        NUM_POSTE;NOM_USUEL;AAAAMMJJHH;FF
        01999001;AMONT;2026031412;3.5
        01999002;AVAL;2026031412;1.5
        """)
    with pytest.raises(NeedsAnswer, match="01999002 AVAL"):
        read(data)
    assert read(data, station="aval").data["wind_speed"].tolist() == [1.5]


def test_an_aqs_site_is_its_state_county_and_number():
    data = (CASES / "aqs_hourly_two_sites.csv").read_bytes().replace(b'"001","0002"', b'"003","0001"')
    with pytest.raises(NeedsAnswer) as asked:
        read_series(data)
    assert asked.value.choices == ("99-001-0001", "99-003-0001")
    assert read_series(data, station="99-3-1").extra.iloc[0].to_dict() == {"Carbon monoxide (Parts per million)": 2.2}


@pytest.mark.parametrize(
    ("code", "position"), [("ORD", (41.98, -87.91)), ("EGLL", (51.47, -0.46)), ("9X9Z", (None, None))]
)
def test_an_airports_position_comes_from_its_code(code, position):
    station = read(f"station,valid,sknt\n{code},2026-03-14 06:00,5\n".encode())
    assert (station.site.latitude, station.site.longitude) == pytest.approx(position, abs=0.02)
    assert any("airport" in note for note in station.notes) == (position[0] is not None)


def test_a_code_in_any_other_table_is_not_taken_for_an_airport():
    assert read(b"site,time,ws (m/s)\nORD,2026-03-14T06:00Z,5\n").site.latitude is None


def test_files_that_give_a_pollutant_in_different_units_draw_a_warning():
    files = [f"time,CO,unit\n2026-03-14T0{hour}:00Z,1,{unit}\n".encode() for hour, unit in enumerate(("ppm", "mg/m3"))]
    assert read_series(files).warnings == ("In 'file 2' 'CO' is in mg/m3, not ppm.",)


def test_airnow_is_in_utc_whatever_the_sites_offset():
    station = read_series(b"AQSID,GMTOffset,ValidDate,ValidTime,CO,CO_Unit\n990010001,-6,03/14/2026,15:00,0.4,PPM\n")
    assert (utc(station), station.site.utc_offset) == (["14 15:00"], -6)
    assert station.extra.attrs["units"] == {"CO": "PPM"}


def test_uk_air_names_its_site_and_so_two_towns_are_not_joined():
    def download(name, latitude, day):
        about = f"Data supplied by UK-air\nSite Name,,{name},\nLatitude,,{latitude},,\nLongitude,,-2,,\n"
        return f"{about}Date,Time,Ozone,Status\n2026-03-{day},14:00:00,40,V ugm-3\n".encode()

    station = read_series(download("Testham", 52, 14))
    assert (station.site.name, station.site.latitude, station.extra.attrs["units"]) == (
        "Testham",
        52,
        {"Ozone": "ugm-3"},
    )
    with pytest.raises(StationError, match="different sites"):
        read_series([download("Testham", 52, 14), download("Testwick", 55, 15)])


def test_an_archives_file_of_unknown_elements_is_kept_with_a_warning():
    station = read([dwd(2026031412).encode(), b"STATIONS_ID;MESS_DATUM;R1;eor\n99901;2026031412;0.4;eor\n"])
    assert station.extra["R1"].tolist() == [0.4]
    assert "In 'file 2': No column" in station.warnings[0]


def test_one_stray_byte_does_not_make_a_second_station():
    rows = "site,time,ws (m/s)\nSévérac,2026-03-14T06:00Z,5\nSévérac,2026-03-14T07:00Z,5\n"
    assert read(rows.encode().replace("é".encode(), "é".encode("cp1252"), 1)).site.name == "Sévérac"


def test_one_filler_does_not_make_an_lcd_file_metric():
    rows = [f"79990099901,2026-03-14T0{hour}:00,{inches},10" for hour, inches in enumerate((9999, 30.0, 30.1))]
    station = read("\n".join(["STATION,DATE,HourlyStationPressure,HourlyWindSpeed", *rows]).encode(), utc_offset=-6)
    assert station.data["wind_speed"].tolist() == pytest.approx([4.4704] * 3)


def test_one_bad_stamp_does_not_make_a_short_file_unix_time():
    assert utc(read(dwd(2026031410, 2026031411, 2026031412, 2026039999).encode())) == [
        "14 10:00",
        "14 11:00",
        "14 12:00",
    ]
