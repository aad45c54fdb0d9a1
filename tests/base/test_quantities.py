import pytest
from contourx import InputError
from contourx._base.quantities import find, is_direction, quantity, unit_in_name

NAMES = {
    "hs": "VCAR|waveHs|wave_height|significant_wave_height_0|VAVH|VHM0|Hs (Hm0)|Sig. Wave Ht (ft)"
    "|sea_surface_wave_significant_height|Altura Signif. del Oleaje(m)|H1/3|Hs_total|HTSGW_surface",
    "tp": "waveTp|peak_period_0|VTPK|wave_peak_period|Periodo de Pico(s)|DominantPeriod"
    "|sea_surface_wave_period_at_variance_spectral_density_maximum",
    "tz": "waveTz|Tz (Tm)|VTZA|sea_surface_wave_zero_upcrossing_period|mean_zero-crossing_period_0"
    "|sea_surface_wave_mean_period_from_variance_spectral_density_second_frequency_moment"
    "|Mean period (Tm02)",
    "te": "energy_period_0"
    "|sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment",
    "tm": "wave_period|sea_surface_wave_mean_period|waveTa|Periodo Medio(s)",
    "wind": "wind_speed_10m|windspeed_100m|hub_height_wind_speed|U_hub|Vhub|WindSpeed|sfcWind"
    "|Wind speed at hub height (m/s)|wind_speed_kn|Wind Speed 100 m|avg_wind_speed",
    "wind direction": "WDIR_BUOY|wind_from_direction|wind_direction_10m|winddirection_100m",
    "wave direction": "mean_wave_direction_0|sea_surface_wave_from_direction",
    "peak direction": "waveDp|sea_surface_wave_from_direction_at_variance_spectral_density_maximum",
    None: "Hmax|maximum_wave_height|swell_wave_height|wind_wave_height|VHM0_SW1|VHM0_WW|hs_sea|hs_1"
    "|sea_surface_wind_wave_significant_height|sea_surface_height|sea_surface_wave_mean_height"
    "|wind_gusts_10m|wind_speed_of_gust|wind_speed_max|Hs_QC|Hs (swell)|swell_wave_peak_period"
    "|eastward_wind|wind_u|wind_wave_direction|wind_wave_period|current_speed|height|period|Hs_min"
    "|10m_u_component_of_wind|sea_surface_wave_significant_period|wind_speed_std|wind_sea_height",
}


@pytest.mark.parametrize("expected", NAMES)
def test_providers_names(expected):
    found = {name: quantity(name) for name in NAMES[expected].split("|")}
    assert found == dict.fromkeys(found, expected)


def test_the_usual_symbol_goes_first_and_heights_count():
    assert find("Hs", ["VAVH", "VHM0"]) == 1
    assert find("U100", ["wind_speed_10m", "Wind Speed 100 m", "U_hub"]) == 1
    assert find("Uhub", ["U10", "hub_height_wind_speed"]) == 1
    for names in (["U_hub"], ["u10", "v10"], ["u10_ms", "v10_ms"], ["u10m", "v10m"]):
        with pytest.raises(InputError, match="no column"):
            find("U10", names)


def test_directions_and_units_in_names():
    assert all(map(is_direction, ["mwd", "current_direction", "Direcc. Media", "heading"]))
    assert not any(map(is_direction, ["directional_spread", "direct_radiation", "Hs"]))
    names = ["Hs_ft", "wind_speed_km_h", "U (mp/h)", "Hs_min", "wind_speed_10_m", "x_m", "Hs"]
    assert list(map(unit_in_name, names)) == ["ft", "km/h", "mp/h", "", "", "", ""]


def test_many_columns_are_not_all_listed():
    names = [f"channel_{j}" for j in range(399)] + ["heave"]
    with pytest.raises(InputError, match="are 'heave', .* and 380 more") as error:
        find("haeve", names)
    assert len(str(error.value)) < 400
