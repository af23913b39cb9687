// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names of the codes in the OxTS status channels. */
#include "oxts_codes.h"

const struct nt_code nt_oxts_gnss_modes[] = {
	{ "none", 0 }, { "search", 1 }, { "doppler", 2 }, { "sps", 3 }, { "differential", 4 },
	{ "rtk_float", 5 }, { "rtk_integer", 6 }, { "waas", 7 }, { "omnistar", 8 },
	{ "omnistar_hp", 9 }, { "no_data", 10 }, { "blanked", 11 }, { "doppler_pp", 12 },
	{ "sps_pp", 13 }, { "differential_pp", 14 }, { "rtk_float_pp", 15 },
	{ "rtk_integer_pp", 16 }, { "omnistar_xp", 17 }, { "cdgps", 18 }, { "not_recognised", 19 },
	{ "gx_doppler", 20 }, { "gx_sps", 21 }, { "gx_differential", 22 }, { "gx_float", 23 },
	{ "gx_integer", 24 }, { "ix_doppler", 25 }, { "ix_sps", 26 }, { "ix_differential", 27 },
	{ "ix_float", 28 }, { "ix_integer", 29 }, { "ppp_converging", 30 }, { "ppp", 31 },
	{ "unknown", 32 },
	{}
};

const struct nt_code nt_oxts_blending_methods[] = {
	{ "invalid", 0 }, { "real_time", 1 }, { "simulated", 2 }, { "post_process_forward", 3 },
	{ "post_process_backward", 4 }, { "post_process_combined", 5 }, { "unknown", 6 },
	{}
};

const struct nt_code nt_oxts_ptp_states[] = {
	{ "invalid", 0 }, { "initialising", 1 }, { "faulty", 2 }, { "disabled", 3 },
	{ "listening", 4 }, { "pre_master", 5 }, { "master", 6 }, { "passive", 7 },
	{ "uncalibrated", 8 }, { "slave", 9 }, { "locked", 10 }, { "config_error", 11 },
	{ "critical_error", 12 }, { "unknown", 13 },
	{}
};

const struct nt_code nt_oxts_heading_qualities[] = {
	{ "none", 0 }, { "poor", 1 }, { "rtk_float", 2 }, { "rtk_integer", 3 },
	{}
};

const struct nt_code nt_oxts_search_types[] = {
	{ "idle", 0 }, { "l1", 1 }, { "l2", 2 }, { "l1_l2", 3 },
	{}
};

const struct nt_code nt_oxts_search_states[] = {
	{ "ok", 0 }, { "no_spare_cpu", 1 }, { "no_seed", 2 }, { "no_master", 3 },
	{ "no_slave_1", 4 }, { "no_slave_2", 5 }, { "no_slave_3", 6 }, { "bad_length", 7 },
	{ "no_matching_ambiguities", 8 }, { "too_many_ambiguities", 9 }, { "lost_master", 10 },
	{ "lost_slave_1", 11 }, { "lost_slave_2", 12 }, { "lost_slave_3", 13 },
	{ "constellation_too_poor", 14 }, { "covariance_error", 15 },
	{ "ambiguous_ambiguities", 16 }, { "lost_lock", 17 }, { "disabled", 18 },
	{}
};

const struct nt_code nt_oxts_search_readiness[] = {
	{ "waiting", 0 }, { "processing", 1 },
	{}
};

const struct nt_code nt_oxts_start_levels[] = {
	{ "not_level", 0 }, { "level", 1 },
	{}
};

const struct nt_code nt_oxts_vibrations[] = {
	{ "normal", 0 }, { "high", 1 }, { "very_high", 2 },
	{}
};

const struct nt_code nt_oxts_sky_views[] = {
	{ "some_obstructions", 0 }, { "open_sky", 1 }, { "frequent_obstructions", 2 },
	{}
};

const struct nt_code nt_oxts_outputs[] = {
	{ "ncom", 0 }, { "tcom", 1 }, { "abd", 2 }, { "tss1", 3 }, { "thales", 4 }, { "nmea", 5 },
	{ "acom", 6 }, { "mcom", 7 }, { "em3000", 8 }, { "em1000", 9 }, { "tss_hhrp", 10 },
	{ "pashr", 11 }, { "prdid", 12 }, { "mgcom1", 13 }, { "javad_i_rtk", 14 },
	{ "reserved", 15 }, { "reserved", 16 },
	{}
};

const struct nt_code nt_oxts_search_options[] = {
	{ "never", 0 }, { "relock_only", 1 }, { "after_initialisation", 2 }, { "always", 3 },
	{}
};

const struct nt_code nt_oxts_couplings[] = {
	{ "ac", 0 }, { "dc", 1 }, { "disabled", 2 },
	{}
};

const struct nt_code nt_oxts_serial_bauds[] = {
	{ "disabled", 0 }, { "300", 1 }, { "600", 2 }, { "1200", 3 }, { "2400", 4 }, { "4800", 5 },
	{ "9600", 6 }, { "19200", 7 }, { "38400", 8 }, { "57600", 9 }, { "76800", 10 },
	{ "115200", 11 }, { "230400", 12 }, { "460800", 13 }, { "921600", 14 }, { "14400", 15 },
	{ "28800", 16 }, { "153600", 17 }, { "307200", 18 }, { "614400", 19 }, { "128000", 20 },
	{ "256000", 21 }, { "512000", 22 }, { "250000", 23 }, { "300000", 24 }, { "500000", 25 },
	{ "1500000", 26 }, { "2000000", 27 }, { "2500000", 28 }, { "750000", 29 },
	{ "1000000", 30 }, { "3000000", 31 }, { "1843200", 32 }, { "3686400", 33 },
	{}
};

const struct nt_code nt_oxts_can_bauds[] = {
	{ "disabled", 0 }, { "100000", 1 }, { "125000", 2 }, { "200000", 3 }, { "250000", 4 },
	{ "500000", 5 }, { "1000000", 6 },
	{}
};

const struct nt_code nt_oxts_ellipsoids[] = {
	{ "wgs84", 0 }, { "grs80", 1 },
	{}
};

const struct nt_code nt_oxts_earth_frames[] = {
	{ "itrf2008", 0 }, { "etrf2000_r08", 1 }, { "nad83_2011", 2 },
	{}
};

const struct nt_code nt_oxts_antenna_powers[] = {
	{ "on", 0 }, { "off", 1 }, { "unknown", 2 },
	{}
};

const struct nt_code nt_oxts_antenna_states[] = {
	{ "ok", 0 }, { "open", 1 }, { "short", 2 },
	{}
};

const struct nt_code nt_oxts_cpus[] = {
	{ "tp400b", 0 }, { "tp500", 1 }, { "tp600", 2 }, { "none", 3 }, { "omap3503", 4 },
	{}
};

const struct nt_code nt_oxts_receivers[] = {
	{ "novatel_millennium", 0 }, { "novatel_oem4", 1 }, { "none", 2 }, { "novatel_oemv", 3 },
	{ "ublox_lea4", 4 }, { "generic", 5 }, { "trimble_5700", 6 }, { "trimble_aggps_132", 7 },
	{ "topcon_gb_500", 8 }, { "navcom_sapphire", 9 }, { "ublox_lea6", 10 },
	{ "trimble_bd920", 11 }, { "leica_gx1200", 12 }, { "topcon_b110", 13 },
	{ "novatel_oem6", 14 },
	{}
};

const struct nt_code nt_oxts_receiver_formats[] = {
	{ "novatel_oem2", 0 }, { "novatel_oem4", 1 }, { "ubx", 2 }, { "nmea", 3 }, { "gsof", 4 },
	{ "tsip", 5 }, { "gril", 6 }, { "debug", 7 }, { "nct", 8 }, { "owi", 9 },
	{}
};

const struct nt_code nt_oxts_ram_states[] = {
	{ "not_fitted", 0 }, { "failed_to_initialise", 1 }, { "dead", 2 }, { "down", 3 },
	{ "overloaded", 4 }, { "sporadic", 5 }, { "slow", 6 }, { "acceptable", 7 }, { "ok", 8 },
	{ "good", 9 }, { "excellent", 10 },
	{}
};

const struct nt_code nt_oxts_update_rates[] = {
	{ "disabled", 0 }, { "1_hz", 1 }, { "2_hz", 2 }, { "4_hz", 3 }, { "5_hz", 4 },
	{ "10_hz", 5 }, { "20_hz", 6 },
	{}
};

const struct nt_code nt_oxts_products[] = {
	{ "default", 0 }, { "survey", 1 }, { "oem", 2 },
	{}
};

const struct nt_code nt_oxts_ntrip_states[] = {
	{ "invalid", 0 }, { "ready_to_connect", 1 }, { "resolving_url", 2 },
	{ "getting_source_table", 3 }, { "parsing_source_table", 4 }, { "authenticating", 5 },
	{ "running", 6 }, { "closing", 7 }, { "closing_to_retry", 8 }, { "reconfiguring", 9 },
	{ "disabled", 10 }, { "undefined_error", 11 }, { "bad_authentication", 12 },
	{ "connection_failed", 13 }, { "unknown_mount_point", 14 }, { "unresolved_address", 15 },
	{ "invalid_address", 16 }, { "invalid_port", 17 },
	{}
};

const struct nt_code nt_oxts_wifi_states[] = {
	{ "invalid", 0 }, { "disconnected", 1 }, { "established", 2 }, { "unsupported", 3 },
	{}
};

const struct nt_code nt_oxts_correction_formats[] = {
	{ "none", 0 }, { "rtcm", 1 }, { "rtca", 2 }, { "cmr", 3 }, { "rtca2", 4 },
	{ "rtcm_v2", 5 }, { "rtcm_v3", 6 }, { "cmr_plus", 7 }, { "rtcm_v3_2", 8 },
	{}
};

const struct nt_code nt_oxts_correction_types[] = {
	{ "none", 0 }, { "primary_pass_through", 1 }, { "secondary_pass_through", 2 },
	{ "external_pass_through", 3 }, { "rd", 4 }, { "log", 5 }, { "rinex", 6 },
	{}
};

const struct nt_code nt_oxts_access_point_states[] = {
	{ "invalid", 0 }, { "disabled", 1 }, { "enabled", 2 }, { "unsupported", 3 },
	{}
};

const struct nt_code nt_oxts_wifi_regions[] = {
	{ "invalid", 0 }, { "eu", 1 }, { "usa", 2 }, { "china", 3 }, { "australia", 4 },
	{ "japan", 5 },
	{}
};

const struct nt_code nt_oxts_heading_modes[] = {
	{ NT_BIT(0, "raw_internal") },
	{ NT_BIT(1, "attitude_internal") },
	{ NT_BIT(3, "attitude_external") },
	{}
};
