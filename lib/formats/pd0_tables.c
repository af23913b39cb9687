// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The blocks of PD0 that hold no common quantity of their own. */
#include "pd0.h"

static const struct nt_code configuration_codes[] = {
	{ "75_khz", 0, 7 },
	{ "150_khz", 1, 7 },
	{ "300_khz", 2, 7 },
	{ "600_khz", 3, 7 },
	{ "1200_khz", 4, 7 },
	{ "2400_khz", 5, 7 },
	{ "concave", 0, 0x08 },
	{ "convex", 0x08, 0x08 },
	{ "sensor_configuration1", 0, 0x30 },
	{ "sensor_configuration2", 0x10, 0x30 },
	{ "sensor_configuration3", 0x20, 0x30 },
	{ NT_BIT(6, "transducer_attached") },
	{ "faces_down", 0, 0x80 },
	{ "faces_up", 0x80, 0x80 },
	{ "beams_at_15_deg", 0, 0x300 },
	{ "beams_at_20_deg", 0x100, 0x300 },
	{ "beams_at_30_deg", 0x200, 0x300 },
	{ "beams_at_other_angle", 0x300, 0x300 },
	{ "four_beam_janus", 0x4000, 0xf000 },
	{ "five_beam_janus_3_demodulators", 0x5000, 0xf000 },
	{ "five_beam_janus_2_demodulators", 0xf000, 0xf000 },
	{}
};

static const struct nt_code transform_codes[] = {
	{ "beam_coordinates", 0x00, 0x18 },
	{ "instrument_coordinates", 0x08, 0x18 },
	{ "ship_coordinates", 0x10, 0x18 },
	{ "earth_coordinates", 0x18, 0x18 },
	{ NT_BIT(2, "tilts_used") },
	{ NT_BIT(1, "three_beam_solutions") },
	{ NT_BIT(0, "bin_mapping") },
	{}
};

static const struct nt_code sensor_codes[] = {
	{ NT_BIT(0, "temperature") },
	{ NT_BIT(1, "salinity") },
	{ NT_BIT(2, "roll") },
	{ NT_BIT(3, "pitch") },
	{ NT_BIT(4, "heading") },
	{ NT_BIT(5, "depth") },
	{ NT_BIT(6, "sound_speed") },
	{}
};

static const struct nt_field fixed_leader[] = {
	{ .name = "firmware_version", NT_U8(2) },
	{ .name = "firmware_revision", NT_U8(3) },
	{ .name = "configuration", NT_U16(NT_PD0_CONFIGURATION), .codes = configuration_codes,
	  .flags = NT_FLAGS },
	{ .name = "simulated", NT_U8(6) },
	{ .name = "lag_length", NT_U8(7) },
	{ .name = "beams", NT_U8(8), .mark = NT_RDI_BEAMS },
	{ .name = "cells", NT_U8(NT_PD0_CELL_COUNT) },
	{ .name = "pings", NT_U16(10) },
	{ .name = "cell_length_m", NT_U16(12), .scale = NT_CENTI },
	{ .name = "blank_m", NT_U16(14), .scale = NT_CENTI },
	{ .name = "profiling_mode", NT_U8(16), .mark = 1 },
	{ .name = "correlation_min", NT_U8(17) },
	{ .name = "code_repetitions", NT_U8(18) },
	{ .name = "percent_good_min", NT_U8(19) },
	{ .name = "error_velocity_max_mps", NT_U16(20), .scale = NT_MILLI },
	{ .name = "ping_interval_minutes", NT_U8(22) },
	{ .name = "ping_interval_seconds", NT_U8(23) },
	{ .name = "ping_interval_hundredths", NT_U8(24) },
	{ .name = "transform", NT_U8(NT_PD0_TRANSFORM), .codes = transform_codes,
	  .flags = NT_FLAGS },
	{ .name = "heading_alignment_deg", NT_S16(26), .scale = NT_CENTI },
	{ .name = "heading_bias_deg", NT_S16(28), .scale = NT_CENTI },
	{ .name = "sensors_used", NT_U8(NT_PD0_SENSORS_USED), .codes = sensor_codes,
	  .flags = NT_FLAGS },
	{ .name = "sensors_available", NT_U8(NT_PD0_SENSORS_FITTED), .codes = sensor_codes,
	  .flags = NT_FLAGS },
	{ .name = "first_cell_distance_m", NT_U16(32), .scale = NT_CENTI },
	{ .name = "pulse_length_m", NT_U16(34), .scale = NT_CENTI },
	{ .name = "layer_first_cell", NT_U8(36) },
	{ .name = "layer_last_cell", NT_U8(37) },
	{ .name = "false_target_threshold", NT_U8(38) },
	{ .name = "trigger_mode", NT_U8(39) },
	{ .name = "lag_distance_m", NT_U16(40), .scale = NT_CENTI },
	{ .name = "cpu_serial_number", NT_AT(42, NT_BYTES, 8) },
	{ .name = "bandwidth", NT_U16(50) },
	{ .name = "spare", NT_U8(52) },
	{ .name = "base_frequency_index", NT_U8(53) },
	{}
};

#define BYTE_PER_BEAM(stem, offset)	NT_RDI_FOUR(stem, "", offset, NT_UINT, 1)

/* The ranges lie in two places, and are joined in pd0.c. */
static const struct nt_field bottom_track[] = {
	{ .name = "pings", NT_U16(2), .mark = 1 },
	{ .name = "reacquire_delay_ensembles", NT_U16(4) },
	{ .name = "correlation_min", NT_U8(6) },
	{ .name = "amplitude_min", NT_U8(7) },
	{ .name = "percent_good_min", NT_U8(8) },
	{ .name = "mode", NT_U8(9) },
	{ .name = "error_velocity_max_mps", NT_U16(10), .scale = NT_MILLI },
	{ .name = "reserved", NT_AT(12, NT_BYTES, 4) },
	NT_RDI_VELOCITIES("velocity", NT_PD0_VELOCITIES),
	BYTE_PER_BEAM("correlation", 32),
	BYTE_PER_BEAM("amplitude", 36),
	BYTE_PER_BEAM("percent_good", 40),
	{ .name = "layer_min_size_m", NT_U16(44), .scale = NT_RDI_DECI },
	{ .name = "layer_start_m", NT_U16(46), .scale = NT_RDI_DECI },
	{ .name = "layer_end_m", NT_U16(48), .scale = NT_RDI_DECI },
	NT_RDI_VELOCITIES("layer_velocity", NT_PD0_LAYER_VELOCITIES),
	BYTE_PER_BEAM("layer_correlation", 58),
	BYTE_PER_BEAM("layer_intensity", 62),
	BYTE_PER_BEAM("layer_percent_good", 66),
	{ .name = "depth_max_m", NT_U16(70), .scale = NT_RDI_DECI },
	BYTE_PER_BEAM("signal_strength", 72),
	{ .name = "gain", NT_U8(76) },
	{}
};

const struct nt_block nt_pd0_blocks[] = {
	{ "fixed_leader", fixed_leader, 59 },
	{ "bottom_track", bottom_track, 85 },
	{}
};

#define CELLS(key, ...)	(&(const struct nt_field){ .name = (key), __VA_ARGS__ })

const struct nt_pd0_kind nt_pd0_kinds[NT_PD0_KIND_COUNT] = {
	{ NT_PD0_FIXED_LEADER, .block = &nt_pd0_blocks[0] },
	{ NT_PD0_VARIABLE_LEADER },
	{ 0x0100, .cell = CELLS("velocity_mps", NT_S16(0), NT_RDI_VELOCITY) },
	{ 0x0200, .cell = CELLS("correlation", NT_U8(0)) },
	{ 0x0300, .cell = CELLS("echo_intensity", NT_U8(0)) },
	{ 0x0400, .cell = CELLS("percent_good", NT_U8(0)) },
	{ NT_PD0_BOTTOM_TRACK, .block = &nt_pd0_blocks[1] },
};
