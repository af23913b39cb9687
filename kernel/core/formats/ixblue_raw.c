// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* iXblue's outputs of raw inertial data, for processing elsewhere. */
#include "ixblue_raw.h"
#include "octans.h"

#define TICK		NT_SCALE(1, 10000)
#define PIECE_SIZE_MAX	1024

static const struct nt_code heave_codes[] = {
	{ "ok", 1, NT_SAYS_OK },
	{ "not_ok", 0, NT_SAYS_INVALID },
	{}
};

static const struct nt_code filter_modes[] = {
	{ "slight", 1 },
	{ "moderate", 2 },
	{ "rough", 3 },
	{ "automatic", 4 },
	{}
};

static const struct nt_field postpro_fields[] = {
	{ .name = "version", NT_U8(3), .mark = 0x10 },
	{ NT_IS(TIME_OF_DAY_S), NT_U32(NT_POSTPRO_TIME_AT), .scale = TICK, .flags = NT_OPTIONAL },
	{ .name = "counter", NT_U16(NT_POSTPRO_COUNTER_AT), .flags = NT_COUNTER },
	{ .name = "key", NT_U16(NT_POSTPRO_KEY_AT) },
	{ .name = "enciphered", NT_AT(NT_POSTPRO_CIPHER_AT, NT_BYTES, NT_POSTPRO_CIPHER_SIZE) },
	{ NT_IS(SURGE_FORWARD_M), NT_F32_OR_NAN(24) },
	{ NT_IS(SWAY_STARBOARD_M), NT_F32_OR_NAN(28), .scale = -NT_ONE },
	{ NT_IS(HEAVE_UP_M), NT_F32(32) },
	{ .name = "smart_heave_delay_s", NT_U32(NT_POSTPRO_DELAY_AT), .scale = TICK },
	{ NT_IS(DELAYED_HEAVE_UP_M), NT_F32_OR_NAN(40) },
	{ .name = "status", NT_U8(44), .codes = heave_codes },
	{ .name = "filter_mode", NT_U8(45), .codes = filter_modes, .mark = 4 },
	{ .name = "heave_period_s", NT_F32_OR_NAN(46) },
	{ .name = "heave_amplitude_m", NT_F32_OR_NAN(50) },
	{}
};

static const struct nt_option postpro_options[] = {
	{ "key", .choices = NT_CHOICES("later", "own"),
	  .help = "The manual has a key decipher the frames before it. With own, each frame is deciphered at once with the key in it." },
	{}
};

static bool postpro_claims(const u8 *data, u32 size, u64 options)
{
	return size < 4 || data[3] == 0x01 || data[3] == 0x10;
}

static void decode_postpro(struct nt_decode *decode)
{
	const struct nt_sample *sample = decode->sample;
	s64 time_ns;

	nt_decode_binary(decode, postpro_fields, decode->data, decode->size);
	if (!nt_sample_has(sample, NAVTTY_Q_DELAYED_HEAVE_UP_M) ||
	    !nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S))
		return;
	time_ns = sample->value[NAVTTY_Q_TIME_OF_DAY_S] -
		  (s64)nt_load(decode->data + NT_POSTPRO_DELAY_AT, 4, true) * NT_POSTPRO_TICK_NS;
	nt_decode_set(decode, NAVTTY_Q_DELAYED_HEAVE_TIME_S,
		      time_ns < 0 ? time_ns + NT_DAY_NS : time_ns);
}

#define INCREMENT(key, offset, order, ...) \
	{ .name = (key), NT_F32(offset), .mark = NT_NAN32, .flags = NT_MARKED | (order), \
	  __VA_ARGS__ }
#define INCREMENTS(at, ...) \
	INCREMENT("rotation_about_forward_rad", at, __VA_ARGS__), \
	INCREMENT("rotation_about_port_rad", (at) + 4, __VA_ARGS__), \
	INCREMENT("rotation_about_up_rad", (at) + 8, __VA_ARGS__), \
	INCREMENT("velocity_change_forward_mps", (at) + 12, __VA_ARGS__), \
	INCREMENT("velocity_change_port_mps", (at) + 16, __VA_ARGS__), \
	INCREMENT("velocity_change_up_mps", (at) + 20, __VA_ARGS__)

/* The manual's tables disagree on which of bits 30 and 31 is the failure. */
static const struct nt_code sensor_codes[] = {
	{ NT_BIT(31, "failure_or_degraded"), NT_SAYS_INVALID },
	{ NT_BIT(30, "degraded_or_failure"), NT_SAYS_INVALID },
	{ NT_BIT(8, "dsp_overload"), NT_SAYS_DEGRADED },
	{ NT_BIT(0, "fog_x_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(1, "fog_y_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(2, "fog_z_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(3, "source_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(4, "acc_x_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(5, "acc_y_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(6, "acc_z_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(7, "temp_err"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_field imu_binary_fields[] = {
	{ NT_IS(TIME_OF_DAY_S), NT_U32(1), .scale = NT_SCALE(1, 20000), .flags = NT_OPTIONAL },
	INCREMENTS(5, 0),
	{ .name = "sensor_status_2", NT_U32(29), .codes = sensor_codes,
	  .flags = NT_FLAGS | NT_WORD },
	{ .name = "temperature_k", NT_S16(33), .scale = NT_SCALE(1, 10), .flags = NT_MARKED },
	{}
};

static const struct nt_option imu_binary_options[] = {
	{ NT_PRODUCT_OPTION },
	{}
};

static const struct nt_sum imu_binary_sums[] = {
	{ NT_SUM_ADD, .width = 2, .at = -2 },
	{}
};

enum { ORDER_OPTION, CRC_ORDER_OPTION };

#define BIG(option)	.when = NT_WHEN(option, BIT(0))
#define LITTLE(option)	.when = NT_WHEN(option, BIT(1))

static const struct nt_option rawdata_options[] = {
	[ORDER_OPTION] = {
		"order", .choices = NT_CHOICES("big", "little"), .ambiguous = true,
		.help = "The byte order of the status and the increments, which the manual does not give.",
	},
	[CRC_ORDER_OPTION] = {
		"crc_order", .choices = NT_CHOICES("big", "little"),
		.help = "The byte order of the CRC. Both are read unless this is given.",
	},
	{}
};

static const struct nt_code rawdata_codes[] = {
	NT_OCTANS_SENSOR_FAULTS(0),
	{ NT_BIT(8, "source_err"), NT_SAYS_DEGRADED },
	{ NT_BIT(9, "temperature_err"), NT_SAYS_DEGRADED },
	{}
};

#define RAWDATA(order, when) \
	{ .name = "status", NT_U16(2), .codes = rawdata_codes, .flags = NT_FLAGS | (order), when }, \
	INCREMENTS(4, order, when)

static const struct nt_field rawdata_fields[] = {
	{ .name = "counter", NT_U8(1), .flags = NT_COUNTER },
	RAWDATA(0, BIG(ORDER_OPTION)),
	RAWDATA(NT_SWAPPED, LITTLE(ORDER_OPTION)),
	{ .name = "temperature_c", NT_S8(28) },
	{}
};

static const struct nt_sum rawdata_sums[] = {
	{ NT_CRC_MCRF4XX, .width = 2, .at = -3, BIG(CRC_ORDER_OPTION) },
	{ NT_CRC_MCRF4XX, .width = 2, .at = -3, .swapped = true, LITTLE(CRC_ORDER_OPTION) },
	{}
};

static int match_rawdata(struct nt_match *match)
{
	u32 size = match->format->size;
	u16 crc;

	if (match->available < size || match->data[size - 1] != (u8)match->format->trailer.bytes[0] ||
	    nt_option_given(match->options, CRC_ORDER_OPTION))
		return nt_match_binary(match);

	/* One CRC serves to try both orders, which halves the cost of a false start. */
	crc = nt_sum_compute(rawdata_sums, match->data, size, NULL);
	if (crc == nt_load(match->data + size - 3, 2, true))
		return nt_match_binary(match);
	if (crc != nt_load(match->data + size - 3, 2, false))
		return match->data[0] == (u8)match->format->sync.bytes[0] ?
		       nt_match_spoiled(match, size, NAVTTY_REJECT_CHECKSUM) : NT_NO;
	match->options |= NT_CHOOSE(CRC_ORDER_OPTION, 1);
	return nt_match_binary(match);
}

static const struct nt_field piece_fields[] = {
	{ .name = "data", NT_AT(0, NT_BYTES, 0) },
	{}
};

static int match_piece(struct nt_match *match)
{
	if (match->available < PIECE_SIZE_MAX && !match->event)
		return nt_match_more(match, PIECE_SIZE_MAX);
	return nt_match_sized(match, min_t(u32, match->available, PIECE_SIZE_MAX));
}

#define INCREMENTS_NOTE \
	"The increments are integrals over one output interval, which the frame does not give, so they stay detail. Missing ones go out as NaN."

const struct nt_format nt_ixblue_raw_formats[] = {
	{
		NT_NAMED(HEAVE_POSTPRO, "heave-postpro"),
		.title = "iXblue HEAVE POSTPRO: heave, smart heave and enciphered accelerations",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_WEAK, .size = 54,
		.sync = NT_BYTES_OF("$\x36\x1e"), .claims = postpro_claims, .fields = postpro_fields,
		.decode = decode_postpro, .options = postpro_options,
		.notes = "Signs are the OCTANS defaults. `delayed_heave_time_s` is the frame's time less the delay.\n\n"
		"The accelerations are enciphered with a key that is sent only after 6000 frames, so a frame cannot give its own. "
		"The frame that brings a new key, other than 0, has the detail `deciphered`, with the arrays `counter`, `time_s` and `acceleration_x_mps2` to `acceleration_z_mps2` for the frames since the last key. "
		"The last frames of a stream stay enciphered. "
		"Without the detail `enciphered`, the encoder enciphers the details `acceleration_x_mps2` to `acceleration_z_mps2` with `key`.",
	},
	{
		NT_NAMED(IMU_BINARY, "imu-binary"),
		.title = "iXblue IMU_BINARY: increments of angle and velocity",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_WEAK, .sync = NT_BYTES_OF("$"),
		.size = 37, .sums = imu_binary_sums, .fields = imu_binary_fields,
		.options = imu_binary_options,
		.notes = INCREMENTS_NOTE " The temperature is also given as `temperature_c`.",
	},
	{
		NT_NAMED(IMU_RAWDATA, "imu-rawdata"),
		.title = "iXblue IMU RAWDATA: increments of angle and velocity",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_WEAK, .sync = NT_BYTES_OF("\x55"),
		.size = 32, .trailer = NT_BYTES_OF("\xaa"), .match = match_rawdata,
		.sums = rawdata_sums, .fields = rawdata_fields, .options = rawdata_options,
		.notes = INCREMENTS_NOTE " That the CRC has no final inversion is inferred.",
	},
	{
		NT_NAMED(IXBLUE_POSTPROCESSING, "ixblue-postprocessing"),
		.title = "iXblue POSTPROCESSING, passed through raw",
		.framing = NT_BINARY, .flags = NT_NAMED_ONLY, .size = 1, .max_size = PIECE_SIZE_MAX,
		.match = match_piece, .fields = piece_fields,
		.notes = "Its layout is unpublished. A record is a piece of the stream, ended by a pause or by the greatest size, and need not be one telegram.",
	},
	{}
};
