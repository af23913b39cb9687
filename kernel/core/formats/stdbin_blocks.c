// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The blocks of STDBIN. Its vessel axes XV1, XV2 and XV3 point forward, to port and up. */
#include "octans.h"
#include "stdbin.h"

#define TICK		NT_SCALE(1, 10000)
#define REAL(offset)	NT_F32_OR_NAN(offset)
#define REVERSED	.scale = (-NT_ONE)
#define FIELDS(...)	.fields = (const struct nt_field []){ __VA_ARGS__, {} }

#define THREE_REALS(offset, first, second, third) \
	{ .name = (first), REAL(offset) }, \
	{ .name = (second), REAL((offset) + 4) }, \
	{ .name = (third), REAL((offset) + 8) }
#define VESSEL_AXES(offset, what, unit) \
	THREE_REALS(offset, what "_forward_" unit, what "_port_" unit, what "_up_" unit)
#define LOCAL_AXES(what, unit) \
	THREE_REALS(0, what "_north_" unit, what "_east_" unit, what "_up_" unit)
#define BODY_QUANTITIES(x, y, z) \
	{ NT_IS(x), REAL(0) }, { NT_IS(y), REAL(4), REVERSED }, { NT_IS(z), REAL(8), REVERSED }
#define WORD(offset, word)	{ .name = (word), NT_U32(offset), .flags = NT_WORD }

#define LONGITUDE(offset) \
	NT_IS(LON_DEG), NT_F64(offset), .mark = NT_NAN64, .flags = NT_MARKED | NT_FULL_CIRCLE
#define PLACE(offset) \
	{ .name = "latitude_deg", NT_F64_OR_NAN(offset) }, \
	{ .name = "longitude_deg", NT_F64_OR_NAN((offset) + 8) }

/* Which of the two is the failure differs between the manual's tables. The user status tells. */
static const struct nt_code sensor_codes[] = {
	{ NT_BIT(30, "degraded_or_failure"), NT_SAYS_DEGRADED },
	{ NT_BIT(31, "failure_or_degraded"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_code algorithm_codes[] = {
	{ NT_BIT(1, "alignment"), NT_SAYS_SETTLING },
	{ NT_BIT(5, "heave_initialisation"), NT_SAYS_SETTLING },
	{ NT_BIT(22, "heading_err"), NT_SAYS_INVALID, .voids = NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS) },
	{ NT_BIT(23, "roll_err"), NT_SAYS_INVALID, .voids = NT_Q(ROLL_DEG) | NT_Q(ROLL_RATE_DPS) },
	{ NT_BIT(24, "pitch_err"), NT_SAYS_INVALID, .voids = NT_Q(PITCH_DEG) | NT_Q(PITCH_RATE_DPS) },
	{}
};

static const struct nt_code ins_algorithm_codes[] = {
	{ NT_BIT(1, "alignment"), NT_SAYS_SETTLING },
	{ NT_BIT(2, "fine_alignment"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_code quality_codes[] = {
	{ "no_fix", 0, NT_SAYS_INVALID },
	{ "fix", 1, NT_SAYS_OK },
	{ "fix", 2, 0xfe, NT_SAYS_OK },
	{ "fix", 4, 0xfe, NT_SAYS_OK },
	{}
};

/* Negative is a delay. The mark is the bits of a NaN, although the field is an integer. */
#define VALIDITY_TIME	NT_S32(0), .scale = TICK, .mark = NT_NAN32
#define TIME		{ .name = "time_s", VALIDITY_TIME, .flags = NT_MARKED }
#define SENSOR_ID	{ .name = "id", NT_U8(4) }
#define BEACON		{ .name = "beacon", NT_AT(5, NT_CHARS, 8) }
#define AIDING_TIME \
	{ NT_IS(TIME_OF_DAY_S), VALIDITY_TIME, .flags = NT_MARKED | NT_OPTIONAL | NT_FALLBACK }

static const struct nt_field gnss_fields[] = {
	TIME,
	SENSOR_ID,
	{ .name = "quality", NT_U8(5), .mark = 1 },
	PLACE(6),
	{ .name = "altitude_m", REAL(22) },
	THREE_REALS(26, "latitude_sd_m", "longitude_sd_m", "altitude_sd_m"),
	{ .name = "covariance_m2", NT_F32(38) },
	{ .name = "geoid_separation_m", REAL(42) },
	{}
};

static const struct nt_field log_fields[] = {
	TIME,
	SENSOR_ID,
	{ .name = "water_speed_forward_mps", REAL(5) },
	{ .name = "speed_sd_mps", REAL(9) },
	{}
};

static const struct nt_field usbl_fields[] = {
	TIME,
	SENSOR_ID,
	BEACON,
	PLACE(13),
	THREE_REALS(29, "altitude_m", "north_sd_m", "east_sd_m"),
	{ .name = "covariance_m2", NT_F32(41) },
	{ .name = "altitude_sd_m", REAL(45) },
	{}
};

static const struct nt_field dvl_ground_fields[] = {
	TIME,
	SENSOR_ID,
	VESSEL_AXES(5, "speed", "mps"),
	{ .name = "sound_speed_mps", REAL(17) },
	{ .name = "altitude_m", REAL(21) },
	VESSEL_AXES(25, "speed_sd", "mps"),
	{}
};

static const struct nt_field dvl_water_fields[] = {
	TIME,
	SENSOR_ID,
	VESSEL_AXES(5, "speed", "mps"),
	{ .name = "sound_speed_mps", REAL(17) },
	VESSEL_AXES(21, "speed_sd", "mps"),
	{}
};

static const struct nt_field lbl_fields[] = {
	TIME,
	{ .name = "reserved", NT_U8(4) },
	BEACON,
	PLACE(13),
	THREE_REALS(29, "altitude_m", "range_m", "range_sd_m"),
	{}
};

static const struct nt_field event_fields[] = {
	TIME,
	SENSOR_ID,
	{ .name = "count", NT_U32(5) },
	{}
};

static const struct nt_field vtg_fields[] = {
	TIME,
	SENSOR_ID,
	THREE_REALS(5, "course_deg", "course_magnetic_deg", "speed_mps"),
	{}
};

#define NAVIGATION(bit, bytes)	.title = "Navigation bit " #bit, .size = (bytes)
#define EXTENDED(bit, bytes)	.title = "Extended bit " #bit, .size = (bytes)
#define EXTERNAL(bit, bytes, group) .title = "External bit " #bit, .size = (bytes), .name = (group)
#define AIDING(bits, bytes)	.title = "In an input frame, external bit " bits, .size = (bytes)

/* In the order of enum nt_stdbin_row */
const struct nt_block nt_stdbin_blocks[] = {
	{ .title = "End of an output header", .size = NT_STDBIN_STAMP_SIZE,
	  FIELDS({ NT_IS(TIME_OF_DAY_S), NT_U32(0), .scale = TICK },
		 { .name = "counter", NT_U32(4), .flags = NT_COUNTER, .mark = 1 }) },
	{ .title = "End of an input header", .size = NT_STDBIN_STAMP_SIZE,
	  FIELDS({ .name = "time_reference", NT_U8(0) }) },

	{ NAVIGATION(0, 12),
	  FIELDS({ NT_IS(HEADING_DEG), NT_F32(0), .mark = NT_NAN32, .flags = NT_MARKED },
		 { NT_IS(ROLL_DEG), NT_F32(4), .mark = NT_NAN32, .flags = NT_MARKED },
		 { NT_IS(PITCH_DEG), NT_F32(8), .mark = NT_NAN32, .flags = NT_MARKED, REVERSED }) },
	{ NAVIGATION(1, 12),
	  FIELDS({ NT_IS(HEADING_SD_DEG), REAL(0) },
		 { NT_IS(ROLL_SD_DEG), REAL(4) },
		 { NT_IS(PITCH_SD_DEG), REAL(8) }) },
	{ NAVIGATION(2, 16),
	  FIELDS({ NT_IS(HEAVE_UP_M), REAL(0) },
		 { NT_IS(REMOTE_HEAVE_UP_M), REAL(4) },
		 { NT_IS(SURGE_FORWARD_M), REAL(8) },
		 { NT_IS(SWAY_STARBOARD_M), REAL(12), REVERSED }) },
	{ NAVIGATION(3, 8),
	  FIELDS({ NT_IS(DELAYED_HEAVE_TIME_S), NT_U32(0), .scale = TICK },
		 { NT_IS(DELAYED_HEAVE_UP_M), REAL(4) }) },
	{ NAVIGATION(4, 12),
	  FIELDS({ NT_IS(HEADING_RATE_DPS), REAL(0) },
		 { NT_IS(ROLL_RATE_DPS), REAL(4) },
		 { NT_IS(PITCH_RATE_DPS), REAL(8), REVERSED }) },
	{ NAVIGATION(5, 12), FIELDS(BODY_QUANTITIES(RATE_X_DPS, RATE_Y_DPS, RATE_Z_DPS)) },
	{ NAVIGATION(6, 12),
	  FIELDS(BODY_QUANTITIES(ACCELERATION_X_MPS2, ACCELERATION_Y_MPS2, ACCELERATION_Z_MPS2)) },
	{ NAVIGATION(7, 21),
	  FIELDS({ NT_IS(LAT_DEG), NT_F64_OR_NAN(0) },
		 { LONGITUDE(8) },
		 { .name = "altitude_reference", NT_U8(NT_STDBIN_ALTITUDE_REFERENCE_AT) },
		 { NT_IS(ALTITUDE_M), REAL(17) }) },
	{ NAVIGATION(8, 16),
	  FIELDS({ NT_IS(LAT_SD_M), REAL(0) },
		 { NT_IS(LON_SD_M), REAL(4) },
		 { .name = "north_east_correlation", REAL(8) },
		 { NT_IS(ALTITUDE_SD_M), REAL(12) }) },
	{ NAVIGATION(9, 12),
	  FIELDS({ NT_IS(VELOCITY_NORTH_MPS), REAL(0) },
		 { NT_IS(VELOCITY_EAST_MPS), REAL(4) },
		 { NT_IS(VELOCITY_DOWN_MPS), REAL(8), REVERSED }) },
	{ NAVIGATION(10, 12), FIELDS(LOCAL_AXES("velocity_sd", "mps")) },
	{ NAVIGATION(11, 8),
	  FIELDS({ .name = "current_north_mps", REAL(0) },
		 { .name = "current_east_mps", REAL(4) }) },
	{ NAVIGATION(12, 8),
	  FIELDS({ .name = "current_sd_north_mps", REAL(0) },
		 { .name = "current_sd_east_mps", REAL(4) }) },
	{ NAVIGATION(13, 4),
	  FIELDS({ .quantity = NT_DAY, NT_U8(0) },
		 { .quantity = NT_MONTH, NT_U8(1) },
		 { .quantity = NT_YEAR, NT_U16(2) }) },
	{ NAVIGATION(14, 8),
	  FIELDS(WORD(0, "sensor_status_1"),
		 { .name = "sensor_status_2", NT_U32(4), .codes = sensor_codes,
		   .flags = NT_FLAGS | NT_WORD }) },
	{ NAVIGATION(15, 16),
	  FIELDS({ NT_U32(0), .codes = ins_algorithm_codes, .flags = NT_FLAGS | NT_UNSENT },
		 { .name = "ins_algorithm_status_1", NT_U32(0) },
		 { .name = "ins_algorithm_status_2", NT_U32(4) },
		 { .name = "ins_algorithm_status_3", NT_U32(8) },
		 { .name = "ins_algorithm_status_4", NT_U32(12) }) },
	{ NAVIGATION(16, 12),
	  FIELDS({ .name = "ins_system_status_1", NT_U32(0) },
		 { .name = "ins_system_status_2", NT_U32(4) },
		 { .name = "ins_system_status_3", NT_U32(8) }) },
	{ NAVIGATION(17, 4),
	  FIELDS({ NT_U32(0), .codes = nt_ins_user_codes, .flags = NT_FLAGS | NT_UNSENT },
		 { .name = "ins_user_status", NT_U32(0), .mark = NT_INS_NAVIGATION }) },
	{ NAVIGATION(18, 4),
	  FIELDS({ .name = "algorithm_status", NT_U32(0), .codes = algorithm_codes,
		   .flags = NT_FLAGS | NT_WORD }) },
	{ NAVIGATION(19, 12),
	  FIELDS(WORD(0, "system_status_1"),
		 WORD(4, "system_status_2"),
		 WORD(8, "system_status_3")) },
	{ NAVIGATION(20, 4), FIELDS({ NT_U32(0), NT_OCTANS_USER_STATUS }) },
	{ NAVIGATION(21, 12),
	  FIELDS({ NT_IS(HEAVE_UP_MPS), REAL(0) },
		 { NT_IS(SURGE_FORWARD_MPS), REAL(4) },
		 { NT_IS(SWAY_STARBOARD_MPS), REAL(8), REVERSED }) },
	{ NAVIGATION(22, 12),
	  FIELDS(BODY_QUANTITIES(VELOCITY_X_MPS, VELOCITY_Y_MPS, VELOCITY_Z_MPS)) },
	{ NAVIGATION(23, 12), FIELDS(LOCAL_AXES("specific_force", "mps2")) },
	{ NAVIGATION(24, 8),
	  FIELDS({ NT_IS(COURSE_DEG), REAL(0) },
		 { NT_IS(SPEED_MPS), REAL(4) }) },
	{ NAVIGATION(25, 12),
	  FIELDS({ .name = "fog_temperature_c", REAL(0) },
		 { .name = "accelerometer_temperature_c", REAL(4) },
		 { .name = "board_temperature_c", REAL(8) }) },
	{ NAVIGATION(26, 16),
	  FIELDS({ .name = "quaternion_q0", REAL(0) },
		 { .name = "quaternion_q1", REAL(4) },
		 { .name = "quaternion_q2", REAL(8) },
		 { .name = "quaternion_q3", REAL(12) }) },
	{ NAVIGATION(27, 12),
	  FIELDS(THREE_REALS(0, "quaternion_sd_1", "quaternion_sd_2", "quaternion_sd_3")) },
	{ NAVIGATION(28, 12),
	  FIELDS(BODY_QUANTITIES(SPECIFIC_FORCE_X_MPS2, SPECIFIC_FORCE_Y_MPS2,
				 SPECIFIC_FORCE_Z_MPS2)) },
	{ NAVIGATION(29, 12), FIELDS(VESSEL_AXES(0, "acceleration_sd", "mps2")) },
	{ NAVIGATION(30, 12), FIELDS(VESSEL_AXES(0, "rate_sd_about", "dps")) },

	{ EXTENDED(0, 12), FIELDS(VESSEL_AXES(0, "angular_acceleration_about", "dps2")) },
	{ EXTENDED(1, 12), FIELDS(VESSEL_AXES(0, "angular_acceleration_sd_about", "dps2")) },
	{ EXTENDED(2, 12), FIELDS(VESSEL_AXES(0, "raw_rate_about", "dps")) },
	{ EXTENDED(3, 12),
	  FIELDS({ .name = "vehicle_heading_deg", REAL(0) },
		 { .name = "vehicle_roll_deg", REAL(4) },
		 { .name = "vehicle_pitch_deg", REAL(8), REVERSED }) },
	{ EXTENDED(4, 12),
	  FIELDS({ .name = "vehicle_heading_sd_deg", REAL(0) },
		 { .name = "vehicle_roll_sd_deg", REAL(4) },
		 { .name = "vehicle_pitch_sd_deg", REAL(8) }) },
	{ EXTENDED(5, 21),
	  FIELDS({ .name = "vehicle_latitude_deg", NT_F64_OR_NAN(0) },
		 { .name = "vehicle_longitude_deg", NT_F64_OR_NAN(8) },
		 { .name = "vehicle_altitude_reference", NT_U8(16) },
		 { .name = "vehicle_altitude_m", REAL(17) }) },
	{ EXTENDED(6, 16),
	  FIELDS({ .name = "vehicle_north_sd_m", REAL(0) },
		 { .name = "vehicle_east_sd_m", REAL(4) },
		 { .name = "vehicle_north_east_correlation", REAL(8) },
		 { .name = "vehicle_altitude_sd_m", REAL(12) }) },

	{ EXTERNAL(0, 5, "utc"), FIELDS(TIME, { .name = "source", NT_U8(4) }) },
	{ EXTERNAL(1, 46, "gnss1"), .fields = gnss_fields },
	{ EXTERNAL(2, 46, "gnss2"), .fields = gnss_fields },
	{ EXTERNAL(3, 46, "gnss_manual"), .fields = gnss_fields },
	{ EXTERNAL(4, 13, "em_log1"), .fields = log_fields },
	{ EXTERNAL(5, 13, "em_log2"), .fields = log_fields },
	{ EXTERNAL(6, 49, "usbl1"), .fields = usbl_fields },
	{ EXTERNAL(7, 49, "usbl2"), .fields = usbl_fields },
	{ EXTERNAL(8, 49, "usbl3"), .fields = usbl_fields },
	{ EXTERNAL(9, 12, "depth"),
	  FIELDS(TIME, { .name = "depth_m", REAL(4) }, { .name = "depth_sd_m", REAL(8) }) },
	{ EXTERNAL(10, 37, "dvl1_ground"), .fields = dvl_ground_fields },
	{ EXTERNAL(11, 33, "dvl1_water"), .fields = dvl_water_fields },
	{ EXTERNAL(12, 8, "sound_velocity"), FIELDS(TIME, { .name = "speed_mps", REAL(4) }) },
	{ EXTERNAL(13, 8, "odometer"), FIELDS(TIME, { .name = "pulses", NT_S32(4) }) },
	{ EXTERNAL(14, 41, "lbl1"), .fields = lbl_fields },
	{ EXTERNAL(15, 41, "lbl2"), .fields = lbl_fields },
	{ EXTERNAL(16, 41, "lbl3"), .fields = lbl_fields },
	{ EXTERNAL(17, 41, "lbl4"), .fields = lbl_fields },
	{ EXTERNAL(18, 9, "event_marker_a"), .fields = event_fields },
	{ EXTERNAL(19, 9, "event_marker_b"), .fields = event_fields },
	{ EXTERNAL(20, 9, "event_marker_c"), .fields = event_fields },
	{ EXTERNAL(21, 37, "dvl2_ground"), .fields = dvl_ground_fields },
	{ EXTERNAL(22, 33, "dvl2_water"), .fields = dvl_water_fields },
	{ EXTERNAL(24, 16, "turret"),
	  FIELDS(TIME, THREE_REALS(4, "heading_deg", "roll_deg", "elevation_deg")) },
	{ EXTERNAL(25, 17, "vtg1"), .fields = vtg_fields },
	{ EXTERNAL(26, 17, "vtg2"), .fields = vtg_fields },
	{ EXTERNAL(27, 40, "logbook"),
	  FIELDS(TIME, { .name = "id", NT_U32(4) }, { .name = "text", NT_AT(8, NT_CHARS, 32) }) },

	{ AIDING("1, 2 or 3", 46),
	  FIELDS(AIDING_TIME,
		 { NT_IS(FIX_QUALITY), NT_U8(5), .codes = quality_codes,
		   .covers = NT_POSITION | NT_Q(ALTITUDE_M) | NT_Q(ELLIPSOID_HEIGHT_M) },
		 { NT_IS(LAT_DEG), NT_F64_OR_NAN(6) },
		 { LONGITUDE(14) },
		 { NT_IS(ALTITUDE_M), REAL(22) },
		 { NT_IS(LAT_SD_M), REAL(26) },
		 { NT_IS(LON_SD_M), REAL(30) },
		 { NT_IS(ALTITUDE_SD_M), REAL(34) },
		 { NT_IS(GEOID_SEPARATION_M), REAL(42) }) },
	{ AIDING("4 or 5", 13),
	  FIELDS(AIDING_TIME,
		 { NT_IS(WATER_VELOCITY_X_MPS), REAL(5) },
		 { REAL(9) }) },
	{ AIDING("9", 12), FIELDS(AIDING_TIME, { NT_IS(DEPTH_M), REAL(4) }, { REAL(8) }) },
	{ AIDING("12", 8), FIELDS(AIDING_TIME, { NT_IS(SOUND_SPEED_MPS), REAL(4) }) },
	{ AIDING("0", 5), FIELDS(AIDING_TIME) },
	{}
};

static_assert(ARRAY_SIZE(nt_stdbin_blocks) == NT_STDBIN_ROWS + 1, "a row is missing");

const u32 nt_stdbin_aiding_bits[NT_STDBIN_AIDINGS] = {
	BIT(1) | BIT(2) | BIT(3), BIT(4) | BIT(5), BIT(9), BIT(12), BIT(0),
};

#define DETAIL_ONLY	(BIT(10) | BIT(11) | BIT(12) | BIT(16) | BIT(19) | BIT(23) | BIT(25) | \
			 BIT(26) | BIT(27) | BIT(29) | BIT(30))

const struct nt_stdbin_layout nt_stdbin_layouts[NT_STDBIN_SECTIONS] = {
	[NT_STDBIN_NAVIGATION] = {
		"navigation_mask", "undecoded_navigation", .known = 0x7fffffff,
		.measured = ~(u32)DETAIL_ONLY, .first_row = NT_STDBIN_FIRST_NAVIGATION,
	},
	[NT_STDBIN_EXTENDED] = {
		"extended_mask", "undecoded_extended", .known = 0x7f,
		.first_row = NT_STDBIN_FIRST_EXTENDED,
	},
	[NT_STDBIN_EXTERNAL] = {
		"external_mask", "undecoded_external", .known = 0x0f7fffff,
		.first_row = NT_STDBIN_FIRST_EXTERNAL,
	},
};
