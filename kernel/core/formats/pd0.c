// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* RDI's PD0 ensemble: a table of offsets, and the blocks that it points to. */
#include "rdi.h"

#define CHECKSUM_SIZE	2
#define FACES_UP	0x80

static const struct nt_option options[] = {
	NT_RDI_ATTITUDE_OPTIONS,
	{}
};

static const struct nt_code error_codes[] = {
	{ NT_BIT(0, "bus_error") },
	{ NT_BIT(1, "address_error") },
	{ NT_BIT(2, "illegal_instruction") },
	{ NT_BIT(3, "zero_divide") },
	{ NT_BIT(4, "emulator_exception") },
	{ NT_BIT(5, "unassigned_exception") },
	{ NT_BIT(6, "watchdog_restart") },
	{ NT_BIT(7, "battery_saver_power") },
	{ NT_BIT(8, "pinging") },
	{ NT_BIT(14, "cold_wakeup") },
	{ NT_BIT(15, "unknown_wakeup") },
	{ NT_BIT(16, "clock_read_error") },
	{ NT_BIT(17, "unexpected_alarm") },
	{ NT_BIT(18, "clock_jump_forward") },
	{ NT_BIT(19, "clock_jump_backward") },
	{ NT_BIT(27, "power_fail") },
	{ NT_BIT(28, "spurious_dsp_interrupt") },
	{ NT_BIT(29, "spurious_uart_interrupt") },
	{ NT_BIT(30, "spurious_clock_interrupt") },
	{ NT_BIT(31, "level7_interrupt") },
	{}
};

/* The encoder's hook requires the attitude, since some ensembles have none. */
#define ANGLE	.scale = NT_CENTI, .flags = NT_OPTIONAL

#define COMMON_ROWS \
	{ .quantity = NT_YEAR, NT_U8(NT_PD0_DATE), .flags = NT_OPTIONAL }, \
	{ .quantity = NT_MONTH, NT_U8(5), .flags = NT_OPTIONAL }, \
	{ .quantity = NT_DAY, NT_U8(6), .flags = NT_OPTIONAL }, \
	NT_RDI_CLOCK(NT_PD0_CLOCK), \
	{ NT_RDI_SELF_TEST(NT_PD0_SELF_TEST) }, \
	{ NT_IS(SOUND_SPEED_MPS), NT_U16(NT_PD0_SOUND_SPEED), .flags = NT_OPTIONAL | NT_MARKED }, \
	{ NT_IS(DEPTH_M), .name = "transducer_depth_m", NT_U16(16), .scale = NT_RDI_DECI, \
	  .flags = NT_OPTIONAL }, \
	NT_RDI_HEADING(0, NT_U16(NT_PD0_HEADING), ANGLE), \
	NT_RDI_TILT(0, PITCH_DEG, "pitch_deg", NT_S16(NT_PD0_TILT), ANGLE), \
	NT_RDI_TILT(0, ROLL_DEG, "roll_deg", NT_S16(NT_PD0_TILT + 2), ANGLE), \
	{ NT_IS(WATER_TEMPERATURE_C), NT_S16(NT_PD0_TEMPERATURE), .scale = NT_CENTI, \
	  .flags = NT_OPTIONAL }

/* Stepping over the detail would take as long as summing a small ensemble. */
static const struct nt_field common_fields[] = {
	COMMON_ROWS,
	{}
};

static const struct nt_field variable_leader[] = {
	COMMON_ROWS,
	{ .name = "ensemble", NT_U16(2) },
	{ .name = "ensemble_rollovers", NT_U8(11) },
	{ .name = "salinity_ppt", NT_U16(24) },
	{ .name = "ping_wait_minutes", NT_U8(28) },
	{ .name = "ping_wait_seconds", NT_U8(29) },
	{ .name = "ping_wait_hundredths", NT_U8(30) },
	{ .name = "heading_sd_deg", NT_U8(31) },
	{ .name = "pitch_sd_deg", NT_U8(32), .scale = NT_RDI_DECI },
	{ .name = "roll_sd_deg", NT_U8(33), .scale = NT_RDI_DECI },
	{ .name = "adc_transmit_current", NT_U8(34) },
	{ .name = "adc_transmit_voltage", NT_U8(35) },
	{ .name = "adc_ambient_temperature", NT_U8(36) },
	{ .name = "adc_pressure_plus", NT_U8(37) },
	{ .name = "adc_pressure_minus", NT_U8(38) },
	{ .name = "adc_channel5", NT_U8(39) },
	{ .name = "adc_attitude", NT_U8(40) },
	{ .name = "adc_contamination", NT_U8(41) },
	{ .name = "error_status", NT_U32(42), .codes = error_codes, .flags = NT_FLAGS },
	{ .name = "reserved", NT_AT(46, NT_BYTES, 2) },
	/* Unsigned in the manual, but units in air send small negative pressures. */
	{ .name = "gauge_pressure_kpa", NT_S32(48), .scale = NT_CENTI },
	{ .name = "pressure_variance_kpa", NT_U32(52), .scale = NT_CENTI },
	{ .name = "spare", NT_U8(56) },
	{ .name = "y2k_century", NT_U8(NT_PD0_CENTURY) },
	{ .name = "y2k_year", NT_U8(58) },
	{ .name = "y2k_month", NT_U8(59) },
	{ .name = "y2k_day", NT_U8(60) },
	{ .name = "y2k_hour", NT_U8(61) },
	{ .name = "y2k_minute", NT_U8(62) },
	{ .name = "y2k_second", NT_U8(63) },
	{ .name = "y2k_hundredths", NT_U8(64) },
	{}
};

static const struct nt_field length = { NT_U16(2), .mark = CHECKSUM_SIZE };

static const struct nt_sum sums[] = {
	{ NT_SUM_ADD, .width = CHECKSUM_SIZE, .at = -CHECKSUM_SIZE },
	{}
};

static u32 offset_of(const u8 *ensemble, size_t index)
{
	return nt_load_le(ensemble + NT_PD0_OFFSETS + 2 * index, 2);
}

/* 0 unless the whole table is there */
static unsigned int block_count(const u8 *ensemble, u32 size)
{
	if (size < NT_PD0_OFFSETS ||
	    size < NT_PD0_OFFSETS + 2U * ensemble[NT_PD0_BLOCK_COUNT] + CHECKSUM_SIZE)
		return 0;
	return ensemble[NT_PD0_BLOCK_COUNT];
}

struct nt_pd0_block nt_pd0_block_at(const u8 *ensemble, u32 size, unsigned int index)
{
	unsigned int count = block_count(ensemble, size);
	u32 start, end = size - CHECKSUM_SIZE;

	if (index >= count)
		return (struct nt_pd0_block){};
	start = offset_of(ensemble, index);
	for (unsigned int i = 0; i < count; i++)
		if (offset_of(ensemble, i) > start)
			end = min(end, offset_of(ensemble, i));
	if (start + NT_PD0_ID_SIZE > end)
		return (struct nt_pd0_block){};
	return (struct nt_pd0_block){ ensemble + start, end - start };
}

struct nt_pd0_block nt_pd0_find(const u8 *ensemble, u32 size, unsigned int id)
{
	unsigned int count = block_count(ensemble, size);

	for (unsigned int i = 0; i < count; i++) {
		u32 start = offset_of(ensemble, i);

		if (start + NT_PD0_ID_SIZE <= size && nt_load_le(ensemble + start, 2) == id)
			return nt_pd0_block_at(ensemble, size, i);
	}
	return (struct nt_pd0_block){};
}

/* Each offset is judged as it arrives, so a false start holds back only a few bytes. */
static int match_ensemble(struct nt_match *match)
{
	const u8 *data = match->data;
	u32 counted, count;

	if (match->available < NT_PD0_OFFSETS)
		return nt_match_binary(match) == NT_NO ? NT_NO :
		       nt_match_more(match, match->available + 1);
	if (memcmp(data, match->format->sync.bytes, 2) != 0)
		return NT_NO;
	counted = nt_load_le(data + length.at, 2);
	count = data[NT_PD0_BLOCK_COUNT];
	if (!count || counted + CHECKSUM_SIZE > NAVTTY_FRAME_MAX)
		return NT_NO;
	for (u32 i = 0; i < count; i++) {
		u32 wanted = NT_PD0_OFFSETS + 2 * (i + 1);

		if (match->available < wanted)
			return nt_match_more(match, wanted);
		if (offset_of(data, i) < NT_PD0_OFFSETS + 2 * count ||
		    offset_of(data, i) + NT_PD0_ID_SIZE > counted)
			return NT_NO;
	}
	return nt_match_sized(match, counted + CHECKSUM_SIZE);
}

static void decode_bottom_track(struct nt_decode *decode, struct nt_pd0_block fixed,
				struct nt_pd0_block track)
{
	u32 coordinates = nt_pd0_read(fixed, NT_PD0_TRANSFORM, 1) >> NT_PD0_TRANSFORM_SHIFT & 3;
	s32 ranges_cm[NT_RDI_BEAMS];

	if (track.size < NT_PD0_VELOCITIES + 2 * NT_RDI_BEAMS)
		return;
	/* A unit that faces up tracks the surface. */
	if (nt_pd0_read(fixed, NT_PD0_CONFIGURATION, 1) & FACES_UP)
		return;
	if (!nt_rdi_set_velocity(decode, track.data + NT_PD0_VELOCITIES, NT_RDI_BOTTOM, coordinates,
				 -1))
		nt_decode_status(decode, NAVTTY_HEALTH_DEGRADED, 0);
	if (track.size >= NT_PD0_LAYER_VELOCITIES + 2 * NT_RDI_BEAMS)
		nt_rdi_set_velocity(decode, track.data + NT_PD0_LAYER_VELOCITIES, NT_RDI_WATER,
				    coordinates, -1);
	for (unsigned int beam = 0; beam < NT_RDI_BEAMS; beam++)
		ranges_cm[beam] = nt_pd0_range_cm(track, beam);
	nt_rdi_set_water_depth(decode, ranges_cm);
}

/*
 * In place of a sensor that is unused or not fitted, a unit sends a setting.
 * A host may keep the angles up to date, so only their default of 0 is dropped.
 */
static void drop_settings(struct nt_sample *sample, struct nt_pd0_block fixed,
			  struct nt_pd0_block leader)
{
	u32 sensors = nt_pd0_read(fixed, NT_PD0_SENSORS_USED, 1) &
		      nt_pd0_read(fixed, NT_PD0_SENSORS_FITTED, 1);

	if (!(sensors & NT_PD0_DEPTH_SENSOR))
		sample->present &= ~NT_Q(DEPTH_M);
	if (!(sensors & NT_PD0_HEADING_SENSOR) && !nt_pd0_read(leader, NT_PD0_HEADING, 2))
		sample->present &= ~NT_PD0_HEADINGS;
	if (!(sensors & NT_PD0_TILT_SENSORS) && !nt_pd0_read(leader, NT_PD0_TILT, 4))
		sample->present &= ~NT_PD0_TILTS;
}

static void decode_ensemble(struct nt_decode *decode)
{
	const u8 *data = decode->data;
	struct nt_pd0_block fixed = nt_pd0_find(data, decode->size, NT_PD0_FIXED_LEADER);
	struct nt_pd0_block leader = nt_pd0_find(data, decode->size, NT_PD0_VARIABLE_LEADER);

	nt_decode_binary(decode, decode->visitor ? variable_leader : common_fields, leader.data,
			 leader.size);
	drop_settings(decode->sample, fixed, leader);
	decode_bottom_track(decode, fixed, nt_pd0_find(data, decode->size, NT_PD0_BOTTOM_TRACK));
}

const struct nt_format nt_pd0_formats[] = {
	{
		NT_NAMED(PD0, "pd0"), .title = "RDI PD0: current profile and bottom track",
		.framing = NT_BINARY, .sync = NT_BYTES_OF("\x7f\x7f"), .length = &length,
		.size = NT_PD0_OFFSETS + 2 + NT_PD0_ID_SIZE + CHECKSUM_SIZE,
		.max_size = NAVTTY_FRAME_MAX, .sums = sums, .match = match_ensemble,
		.wrapper = NAVTTY_FORMAT_LODESTAR_MUX, .fields = variable_leader,
		.decode = decode_ensemble, .options = options, .evidence = NT_RECORDING,
		.notes = "The first table is the variable leader. Blocks may come in any order "
			 "and length: the detail lists them under blocks, with the bytes that no "
			 "table explains in hex. Cells are arrays of four values, null where bad. "
			 "Velocities in the detail are as sent, with the bottom moving. In ship "
			 "or earth coordinates, from a unit that faces down, they also give the "
			 "common velocities, with the vessel moving; a unit that applies tilts "
			 "has levelled its ship axes. water_depth_m is the mean range of three or "
			 "four beams, without tilt. depth_m is given only if it is from a sensor "
			 "that is fitted and used. Without such a sensor, a heading of 0 is left "
			 "out, and so are roll and pitch if both are 0. "
			 "Health is degraded while bottom track has no lock. Wave packets (7F 79) "
			 "are no ensembles. PD0 cannot mark attitude as settling or invalid, so "
			 "such data is withheld.",
	},
	{}
};
