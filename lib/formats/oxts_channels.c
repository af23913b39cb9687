// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The status channels of MCOM and NCOM, by the tables of the MCOM manual. */
#include "oxts.h"
#include "oxts_codes.h"

#define PER(counts)		.scale = NT_SCALE(1, counts)
#define MICRORADIANS(count)	.scale = ((count) * (NT_RADIAN / 1000000))
#define UNLESS(count)		.flags = NT_MARKED, .mark = (count)
#define AS_MANUAL		.when = NT_WHEN(NT_OXTS_CHANNELS_OPTION, BIT(0))
#define AS_NCOM			.when = NT_WHEN(NT_OXTS_CHANNELS_OPTION, BIT(1))

#define BYTE(key, at, ...)	{ .name = (key), NT_U8(at), __VA_ARGS__ }
#define SHORT(key, at, ...)	{ .name = (key), NT_S16(at), __VA_ARGS__ }
#define USHORT(key, at, ...)	{ .name = (key), NT_U16(at), __VA_ARGS__ }
#define LONG(key, at, ...)	{ .name = (key), NT_S32(at), __VA_ARGS__ }
#define MARKED_BYTE(key, at, ...)	BYTE(key, at, UNLESS(0xff), __VA_ARGS__)
#define MARKED_USHORT(key, at, ...)	USHORT(key, at, UNLESS(0xffff), __VA_ARGS__)
#define NIBBLES(low, high, at, ...) \
	BYTE(low, at, .bits = 4, UNLESS(0xf), __VA_ARGS__), \
	BYTE(high, at, .shift = 4, .bits = 4, UNLESS(0xf), __VA_ARGS__)

/* A code is valid unless it is 0xFF, or with LISTED only if it is in its table. */
#define CODE(key, at, table)	MARKED_BYTE(key, at, .codes = nt_oxts_##table)
#define LISTED(key, at, table, ...) \
	BYTE(key, at, .codes = nt_oxts_##table, .flags = NT_CLOSED, .mark = 0xff, __VA_ARGS__)

/* Bit 0 says whether the seven above it are valid. */
#define FLAGGED(key, at, ...)	{ .name = (key), NT_S8(at), .shift = 1, .bits = 7, __VA_ARGS__ }
#define INNOVATION(key, at)	FLAGGED(key "_sigma", at, PER(10))

#define XYZ(kind, unit, worth) \
	kind("x_" unit, 0, worth), kind("y_" unit, 2, worth), kind("z_" unit, 4, worth)
#define NED(unit) \
	USHORT("north_" unit, 0, PER(1000)), USHORT("east_" unit, 2, PER(1000)), \
	USHORT("down_" unit, 4, PER(1000))
#define ANGLES(kind, worth) \
	kind("heading_deg", 0, worth), kind("pitch_deg", 2, worth), kind("roll_deg", 4, worth)
#define AGE			BYTE("age", 6)
#define VALIDITY		BYTE("validity", 6)
#define ARM			XYZ(SHORT, "m", PER(1000))
#define ARM_ACCURACY		XYZ(USHORT, "m", PER(10000))
#define MEASUREMENTS(source)	NIBBLES(source "_l1_measurements", source "_l2_measurements", 7)
#define SATELLITES(system)	NIBBLES(system "_satellites_available", system "_satellites_used", 7)
#define ANTENNA_ACCURACY(angle_worth, length_worth, reading) \
	USHORT("heading_deg", 0, angle_worth, reading), \
	USHORT("pitch_deg", 2, angle_worth, reading), \
	USHORT("separation_m", 4, length_worth, reading)
#define MISALIGNMENT \
	SHORT("angle_deg", 0, MICRORADIANS(100)), USHORT("accuracy_deg", 2, MICRORADIANS(10))
#define TRAFFIC \
	USHORT("characters", 0), USHORT("packets", 2), USHORT("characters_skipped", 4)

static const struct nt_field time_and_modes[] = {
	LONG("gps_minute", 0), MARKED_BYTE("satellites", 4), CODE("position_mode", 5, gnss_modes),
	CODE("velocity_mode", 6, gnss_modes), CODE("orientation_mode", 7, gnss_modes), {}
};

static const struct nt_field innovations_1[] = {
	INNOVATION("position_x", 0), INNOVATION("position_y", 1), INNOVATION("position_z", 2),
	INNOVATION("velocity_x", 3), INNOVATION("velocity_y", 4), INNOVATION("velocity_z", 5),
	INNOVATION("pitch", 6), INNOVATION("heading", 7), {}
};

static const struct nt_field receiver_traffic[] = {
	TRAFFIC, USHORT("packets_unused", 6), {}
};

static const struct nt_field position_accuracy[] = {
	NED("m"), AGE, MARKED_BYTE("umac_status", 7), {}
};

static const struct nt_field velocity_accuracy[] = {
	NED("mps"), AGE, BYTE("blending_method", 7, .codes = nt_oxts_blending_methods), {}
};

static const struct nt_field orientation_accuracy[] = {
	ANGLES(USHORT, MICRORADIANS(10)), AGE, {}
};

static const struct nt_field gyro_bias[] = {
	XYZ(SHORT, "dps", MICRORADIANS(5)), AGE, MEASUREMENTS("primary_gps"), {}
};

static const struct nt_field accelerometer_bias[] = {
	XYZ(SHORT, "mps2", PER(10000)), AGE, MEASUREMENTS("secondary_gps"), {}
};

static const struct nt_field gyro_scale_factor[] = {
	XYZ(SHORT, "ppm", PER(1)), AGE, MEASUREMENTS("external_gps"), {}
};

static const struct nt_field gyro_bias_accuracy[] = {
	XYZ(USHORT, "dps", MICRORADIANS(1)), AGE, MEASUREMENTS("primary_glonass"), {}
};

static const struct nt_field accelerometer_bias_accuracy[] = {
	XYZ(USHORT, "mps2", PER(100000)), AGE, MEASUREMENTS("secondary_glonass"), {}
};

static const struct nt_field gyro_scale_factor_accuracy[] = {
	XYZ(USHORT, "ppm", PER(1)), AGE, MEASUREMENTS("external_glonass"), {}
};

static const struct nt_field antenna_position[] = {
	ARM, AGE, {}
};

static const struct nt_field antenna_orientation[] = {
	SHORT("heading_deg", 0, MICRORADIANS(100)), SHORT("pitch_deg", 2, MICRORADIANS(100)),
	SHORT("separation_m", 4, PER(1000)), AGE, SATELLITES("gps"), {}
};

static const struct nt_field antenna_position_accuracy[] = {
	ARM_ACCURACY, AGE, NIBBLES("gps_satellites_used", "glonass_satellites_used", 7), {}
};

static const struct nt_field antenna_orientation_accuracy[] = {
	ANTENNA_ACCURACY(MICRORADIANS(100), PER(1000), AS_MANUAL),
	ANTENNA_ACCURACY(MICRORADIANS(10), PER(10000), AS_NCOM), AGE, SATELLITES("glonass"), {}
};

static const struct nt_field vehicle_rotation[] = {
	ANGLES(SHORT, MICRORADIANS(100)), VALIDITY, FLAGGED("utc_offset_s", NT_OXTS_OFFSET_AT), {}
};

static const struct nt_field imu_traffic[] = {
	{ .name = "characters", NT_U32(0) }, USHORT("packets", 4), USHORT("characters_skipped", 6),
	{}
};

static const struct nt_field software[] = {
	{ .name = "version", NT_AT(0, NT_CHARS, 8) }, {}
};

static const struct nt_field corrections[] = {
	SHORT("age_s", 0, PER(100), UNLESS(0xffff)), { .name = "station", NT_AT(2, NT_CHARS, 4) },
	{}
};

static const struct nt_field disk[] = {
	LONG("space_kib", 0), LONG("log_size_kib", 4), {}
};

static const struct nt_field timing[] = {
	MARKED_USHORT("time_mismatches", 0), MARKED_BYTE("imu_time_difference_ms", 2),
	MARKED_BYTE("imu_time_margin_ms", 3), MARKED_USHORT("imu_loop_ms", 4),
	MARKED_USHORT("output_loop_ms", 6), {}
};

static const struct nt_field running[] = {
	MARKED_USHORT("lag_ms", 0), MARKED_USHORT("uptime_count", 2),
	MARKED_BYTE("position_updates_rejected", 4), MARKED_BYTE("velocity_updates_rejected", 5),
	MARKED_BYTE("attitude_updates_rejected", 6),
	BYTE("ptp_status", 7, .codes = nt_oxts_ptp_states), {}
};

static const struct nt_field trigger[] = {
	LONG("gps_minute", 0), USHORT("time_ms", 4),
	{ .name = "time_us", NT_S8(6), .scale = 4 * NT_ONE }, BYTE("count", 7, UNLESS(0)), {}
};

static const struct nt_field arm[] = {
	ARM, VALIDITY, {}
};

static const struct nt_field arm_accuracy[] = {
	ARM_ACCURACY, VALIDITY, {}
};

static const struct nt_field heading_search[] = {
	LISTED("quality", 0, heading_qualities), LISTED("type", 1, search_types),
	LISTED("status", 2, search_states), LISTED("ready", 3, search_readiness),
	MARKED_USHORT("initial_ambiguities", 4), MARKED_USHORT("remaining_ambiguities", 6), {}
};

static const struct nt_field heading_search_satellites[] = {
	BYTE("master_prn", 0), BYTE("slave_1_prn", 1), BYTE("slave_2_prn", 2),
	BYTE("slave_3_prn", 3), USHORT("duration_s", 4), USHORT("constraints", 6), {}
};

static const struct nt_field settings[] = {
	LISTED("vehicle_starts", 0, start_levels), LISTED("vibration", 1, vibrations),
	LISTED("gnss_environment", 2, sky_views), LISTED("udp_output", 3, outputs),
	LISTED("serial_1_output", 4, outputs), LISTED("serial_2_output", 5, outputs),
	LISTED("heading_search", 6, search_options), LISTED("heave_coupling", 7, couplings), {}
};

static const struct nt_field versions[] = {
	MARKED_BYTE("os_version_1", 0), MARKED_BYTE("os_version_2", 1),
	MARKED_BYTE("os_version_3", 2), { .name = "script_version", NT_S24(3) },
	MARKED_USHORT("serial_number", 6), {}
};

static const struct nt_field innovations_2[] = {
	INNOVATION("zero_velocity_x", 0), INNOVATION("zero_velocity_y", 1),
	INNOVATION("zero_velocity_z", 2), INNOVATION("lateral_slip", 3),
	INNOVATION("heading_lock", 4), INNOVATION("wheel_speed", 5), INNOVATION("clock_offset", 6),
	INNOVATION("clock_drift", 7), {}
};

static const struct nt_field heading_misalignment[] = {
	MISALIGNMENT, MARKED_BYTE("position_satellites", 4), MARKED_BYTE("velocity_satellites", 5),
	VALIDITY, MARKED_BYTE("attitude_satellites", 7), {}
};

static const struct nt_field encoder[] = {
	USHORT("version", 0, UNLESS(0)), MARKED_USHORT("output_latency_s", 2, PER(100)),
	MARKED_USHORT("delayed_heave_latency_s", 4, PER(100)),
	MARKED_BYTE("delayed_heave_period", 6, PER(500)),
	LISTED("delayed_heave_coupling", 7, couplings), {}
};

static const struct nt_field ports[] = {
	LISTED("serial_1_baud", 0, serial_bauds), LISTED("serial_2_baud", 1, serial_bauds),
	LISTED("serial_3_baud", 2, serial_bauds), LISTED("can_baud", 3, can_bauds), {}
};

static const struct nt_field heading_lock[] = {
	BYTE("mode", 6, .codes = nt_oxts_heading_modes, .flags = NT_FLAGS), {}
};

static const struct nt_field wheel_speed_scaling[] = {
	MARKED_USHORT("pulses_per_m", 0, PER(10)), MARKED_USHORT("accuracy_percent", 2, PER(500)),
	{}
};

static const struct nt_field wheel_speed_counts[] = {
	{ .name = "count", NT_U32(0) }, USHORT("time_ms", 4),
	MARKED_BYTE("unchanged_s", 6, PER(10)), {}
};

static const struct nt_field datum[] = {
	SHORT("undulation_m", 0, PER(200), UNLESS(0xffff), AS_MANUAL),
	SHORT("undulation_m", 0, PER(200), UNLESS(0x8000), AS_NCOM),
	MARKED_BYTE("hdop", 2, PER(10)), MARKED_BYTE("pdop", 3, PER(10)),
	CODE("ellipsoid", 6, ellipsoids), CODE("earth_frame", 7, earth_frames), {}
};

static const struct nt_field omnistar[] = {
	MARKED_USHORT("frequency_count", 0), MARKED_BYTE("snr_db", 2, PER(5)),
	MARKED_BYTE("tracking_s", 3), MARKED_BYTE("status", 4),
	{ .name = "serial_number", NT_U24(5), UNLESS(0xffffff) }, {}
};

static const struct nt_field command_traffic[] = {
	TRAFFIC, USHORT("errors", 6), {}
};

static const struct nt_field receiver[] = {
	LISTED("antenna_power", 0, antenna_powers, .shift = 4, .bits = 2),
	LISTED("antenna_status", 0, antenna_states, .shift = 6, .bits = 2),
	MARKED_BYTE("cpu_load_percent", 1), MARKED_BYTE("core_noise_percent", 2),
	LISTED("baud", 3, serial_bauds), MARKED_BYTE("satellites", 4),
	CODE("position_mode", 5, gnss_modes), MARKED_BYTE("core_temperature_count", 6),
	MARKED_BYTE("supply_v", 7, PER(10)), {}
};

static const struct nt_field distant_antenna_position[] = {
	XYZ(SHORT, "count", PER(1)), AGE, BYTE("scale_factor", 7), {}
};

static const struct nt_field rotation[] = {
	ANGLES(SHORT, MICRORADIANS(100)), VALIDITY, {}
};

static const struct nt_field imu[] = {
	USHORT("packets_missed", 0), BYTE("resets", 2), BYTE("errors", 3),
	MARKED_USHORT("calibration_gps_day", 4), MARKED_USHORT("temperature_count", 6), {}
};

static const struct nt_field hardware[] = {
	CODE("cpu", 0, cpus), CODE("external_gnss", 1, receivers),
	CODE("external_gnss_format", 2, receiver_formats), CODE("dual_port_ram", 3, ram_states),
	NIBBLES("position_rate", "velocity_rate", 4, .codes = nt_oxts_update_rates),
	NIBBLES("primary_raw_rate", "secondary_raw_rate", 5, .codes = nt_oxts_update_rates),
	CODE("product", 7, products), {}
};

static const struct nt_field local_origin[] = {
	LONG("latitude_deg", 0, PER(10000000), UNLESS(0x80000000)),
	LONG("longitude_deg", 4, PER(10000000), UNLESS(0x80000000)), {}
};

static const struct nt_field local_orientation[] = {
	LONG("altitude_m", 0, PER(1000), UNLESS(0x80000000)),
	LONG("heading_deg", 4, PER(10000000), UNLESS(0x80000000)), {}
};

static const struct nt_field gps_corrections[] = {
	MEASUREMENTS("gps"), {}
};

static const struct nt_field glonass_corrections[] = {
	MEASUREMENTS("glonass"), {}
};

static const struct nt_field miscellaneous[] = {
	MARKED_USHORT("expiry_gps_day", 0), MARKED_BYTE("supply_v", 2, PER(5)),
	MARKED_USHORT("imu_rate_hz", 3, PER(50)), {}
};

static const struct nt_field correction_traffic[] = {
	TRAFFIC, CODE("ntrip_status", 6, ntrip_states), CODE("wifi_status", 7, wifi_states), {}
};

static const struct nt_field correction_settings[] = {
	CODE("format", 0, correction_formats), CODE("type", 1, correction_types),
	MARKED_BYTE("stations", 2), {}
};

static const struct nt_field can_bus[] = {
	USHORT("transmitted", 0), USHORT("received", 2), MARKED_BYTE("transmit_ok_percent", 4),
	MARKED_BYTE("receive_ok_percent", 5), BYTE("errors", 6), BYTE("last_error", 7), {}
};

static const struct nt_field adk[] = {
	{ .name = "development_id", NT_U64(0) }, {}
};

static const struct nt_field innovations_3[] = {
	INNOVATION("vertical_slip", 0), {}
};

static const struct nt_field vertical_slip_point[] = {
	ARM, VALIDITY, CODE("wifi_access_point", 7, access_point_states), {}
};

static const struct nt_field vertical_slip_point_accuracy[] = {
	ARM_ACCURACY, VALIDITY, CODE("wifi_region", 7, wifi_regions), {}
};

static const struct nt_field pitch_misalignment[] = {
	MISALIGNMENT, VALIDITY, {}
};

/* Each rule has its words for the reference, and its guards. */
#define GUARDS(...)		((const struct nt_guard []){ __VA_ARGS__, {} })
#define ALWAYS_WORDS		""
#define ALWAYS			NULL
#define MINUTE_WORDS		" (the minute is valid from 1000)"
#define MINUTE			GUARDS({ 0, 3, { NT_S32(0) }, NT_OXTS_MINUTE_MIN, INT32_MAX })
#define YOUNG_WORDS		" (bytes 0 to 5 are valid at an age under 150)"
#define YOUNG			GUARDS({ 0, 5, { NT_U8(6) }, 0, NT_OXTS_AGE_LIMIT - 1 })
#define VALID_WORDS		" (bytes 0 to 5 are valid if byte 6 is 0)"
#define VALID			GUARDS({ 0, 5, { NT_U8(6) }, 0, 0 })
#define POSITIVE_WORDS		" (the space is valid above 0)"
#define POSITIVE		GUARDS({ 0, 3, { NT_S32(0) }, 1, INT32_MAX })
#define TRIGGERED_WORDS		" (the time is valid from minute 1, and also gps_time_s)"
#define TRIGGERED		GUARDS({ 0, 6, { NT_S32(0) }, 1, INT32_MAX })
#define SCRIPT_WORDS		" (the script version is valid unless negative)"
#define SCRIPT			GUARDS({ 3, 5, { NT_S24(3) }, 0, INT32_MAX })
#define MISALIGNED_WORDS	" (bytes 0 to 3 are valid if byte 6 is 0; in NCOM, unless 0xFF)"
#define MISALIGNED		GUARDS({ 0, 3, { NT_U8(6), AS_MANUAL }, 0, 0 }, \
				       { 0, 3, { NT_U8(6), AS_NCOM }, 0, 0xfe })
#define HEADING_MODE_WORDS	" (valid if bit 7 is 0)"
#define HEADING_MODE		GUARDS({ 6, 6, { NT_U8(6) }, 0, 0x7f })
#define IN_MINUTE_WORDS		" (the time is valid under 60000)"
#define IN_MINUTE		GUARDS({ 4, 5, { NT_U16(4) }, 0, NT_OXTS_MINUTE_MS - 1 })
#define CARD_BAUD_WORDS		" (the baud code is valid under 15)"
#define CARD_BAUD		GUARDS({ 3, 3, { NT_U8(3) }, 0, 14 })
#define SCALED_WORDS		" (valid at an age under 150 and a factor above 0; also in metres)"
#define SCALED			GUARDS({ 0, 5, { NT_U8(6) }, 0, NT_OXTS_AGE_LIMIT - 1 }, \
				       { 0, 5, { NT_U8(7) }, 1, 0xff })

#define CHANNELS(X) \
	X(0, "time_and_modes", time_and_modes, MINUTE, NULL) \
	X(1, "innovations_1", innovations_1, ALWAYS, NULL) \
	X(2, "primary_gnss_traffic", receiver_traffic, ALWAYS, NULL) \
	X(3, "position_accuracy", position_accuracy, YOUNG, NULL) \
	X(4, "velocity_accuracy", velocity_accuracy, YOUNG, NULL) \
	X(5, "orientation_accuracy", orientation_accuracy, YOUNG, NULL) \
	X(6, "gyro_bias", gyro_bias, YOUNG, NULL) \
	X(7, "accelerometer_bias", accelerometer_bias, YOUNG, NULL) \
	X(8, "gyro_scale_factor", gyro_scale_factor, YOUNG, NULL) \
	X(9, "gyro_bias_accuracy", gyro_bias_accuracy, YOUNG, NULL) \
	X(10, "accelerometer_bias_accuracy", accelerometer_bias_accuracy, YOUNG, NULL) \
	X(11, "gyro_scale_factor_accuracy", gyro_scale_factor_accuracy, YOUNG, NULL) \
	X(12, "antenna_position", antenna_position, YOUNG, NULL) \
	X(13, "antenna_orientation", antenna_orientation, YOUNG, NULL) \
	X(14, "antenna_position_accuracy", antenna_position_accuracy, YOUNG, NULL) \
	X(15, "antenna_orientation_accuracy", antenna_orientation_accuracy, YOUNG, NULL) \
	X(16, "vehicle_rotation", vehicle_rotation, VALID, NULL) \
	X(17, "secondary_gnss_traffic", receiver_traffic, ALWAYS, NULL) \
	X(18, "imu_traffic", imu_traffic, ALWAYS, NULL) \
	X(19, "software", software, ALWAYS, NULL) \
	X(20, "corrections", corrections, ALWAYS, NULL) \
	X(21, "disk", disk, POSITIVE, NULL) \
	X(22, "timing", timing, ALWAYS, NULL) \
	X(23, "running", running, ALWAYS, nt_oxts_derive_uptime) \
	X(24, "falling_trigger", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(26, "output_displacement", arm, VALID, NULL) \
	X(27, "heading_search", heading_search, ALWAYS, NULL) \
	X(28, "heading_search_satellites", heading_search_satellites, ALWAYS, NULL) \
	X(29, "settings", settings, ALWAYS, NULL) \
	X(30, "versions", versions, SCRIPT, NULL) \
	X(32, "innovations_2", innovations_2, ALWAYS, NULL) \
	X(33, "zero_velocity_point", arm, VALID, NULL) \
	X(34, "zero_velocity_point_accuracy", arm_accuracy, VALID, NULL) \
	X(35, "lateral_slip_point", arm, VALID, NULL) \
	X(36, "lateral_slip_point_accuracy", arm_accuracy, VALID, NULL) \
	X(37, "heading_misalignment", heading_misalignment, MISALIGNED, NULL) \
	X(40, "encoder", encoder, ALWAYS, NULL) \
	X(41, "ports", ports, ALWAYS, nt_oxts_derive_wifi_address) \
	X(42, "heading_lock", heading_lock, HEADING_MODE, NULL) \
	X(43, "rising_trigger", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(44, "wheel_speed_scaling", wheel_speed_scaling, ALWAYS, NULL) \
	X(45, "wheel_speed_counts", wheel_speed_counts, IN_MINUTE, NULL) \
	X(46, "wheel_speed_point", arm, VALID, NULL) \
	X(47, "wheel_speed_point_accuracy", arm_accuracy, VALID, NULL) \
	X(48, "datum", datum, ALWAYS, NULL) \
	X(49, "omnistar", omnistar, ALWAYS, nt_oxts_derive_frequency) \
	X(50, "command_traffic", command_traffic, ALWAYS, NULL) \
	X(51, "slip_point_1", arm, VALID, NULL) \
	X(52, "slip_point_2", arm, VALID, NULL) \
	X(53, "slip_point_3", arm, VALID, NULL) \
	X(54, "slip_point_4", arm, VALID, NULL) \
	X(55, "primary_gnss", receiver, CARD_BAUD, nt_oxts_derive_core_temperature) \
	X(56, "secondary_gnss", receiver, CARD_BAUD, nt_oxts_derive_core_temperature) \
	X(57, "distant_antenna_position", distant_antenna_position, SCALED, nt_oxts_derive_long_arm) \
	X(58, "output_rotation", rotation, VALID, NULL) \
	X(59, "imu", imu, ALWAYS, nt_oxts_derive_imu_temperature) \
	X(60, "surface_rotation", rotation, VALID, NULL) \
	X(61, "external_gnss_traffic", receiver_traffic, ALWAYS, NULL) \
	X(62, "external_gnss", receiver, CARD_BAUD, nt_oxts_derive_core_temperature) \
	X(64, "hardware", hardware, ALWAYS, NULL) \
	X(65, "output_trigger", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(66, "local_origin", local_origin, ALWAYS, NULL) \
	X(67, "local_orientation", local_orientation, ALWAYS, NULL) \
	X(68, "slip_point_5", arm, VALID, NULL) \
	X(69, "slip_point_6", arm, VALID, NULL) \
	X(70, "slip_point_7", arm, VALID, NULL) \
	X(71, "slip_point_8", arm, VALID, NULL) \
	X(72, "gps_corrections", gps_corrections, ALWAYS, NULL) \
	X(73, "glonass_corrections", glonass_corrections, ALWAYS, NULL) \
	X(75, "miscellaneous", miscellaneous, ALWAYS, NULL) \
	X(76, "correction_traffic", correction_traffic, ALWAYS, NULL) \
	X(77, "correction_settings", correction_settings, ALWAYS, NULL) \
	X(78, "can_bus", can_bus, ALWAYS, NULL) \
	X(79, "falling_trigger_2", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(80, "rising_trigger_2", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(81, "output_trigger_2", trigger, TRIGGERED, nt_oxts_derive_trigger) \
	X(85, "adk", adk, ALWAYS, NULL) \
	X(88, "innovations_3", innovations_3, ALWAYS, NULL) \
	X(89, "vertical_slip_point", vertical_slip_point, VALID, NULL) \
	X(90, "vertical_slip_point_accuracy", vertical_slip_point_accuracy, VALID, NULL) \
	X(91, "pitch_misalignment", pitch_misalignment, VALID, NULL)

#define BLOCK(number, group, table, words) \
	{ .title = "Channel " #number words, .name = (group), .fields = (table), \
	  .size = NT_OXTS_CHANNEL_SIZE }
#define AS_BLOCK(number, group, table, rule, ...)	BLOCK(number, group, table, rule##_WORDS),
#define AS_CHANNEL(number, group, table, rule, hook) \
	[number] = { BLOCK(number, group, table, ""), rule, hook },

const struct nt_block nt_oxts_channel_blocks[] = {
	CHANNELS(AS_BLOCK)
	{}
};

static const struct nt_channel channels[] = {
	CHANNELS(AS_CHANNEL)
};

const struct nt_channel *nt_oxts_channel(u8 number)
{
	return number < ARRAY_SIZE(channels) && channels[number].block.fields ? &channels[number] :
										NULL;
}
