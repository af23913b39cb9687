// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encodes the short telegrams whose signs, bits or lengths no table can describe. */
#include <math.h>

#include "core/formats/anschutz.h"
#include "core/formats/dcn.h"
#include "core/formats/vehicle.h"
#include "encode/encode.h"

#define NAV1_CYCLE	10
#define NAV1_AIDING	(NT_Q(LAT_DEG) | NT_Q(VELOCITY_NORTH_MPS))

static s64 count_of(struct nt_encode *encode, unsigned int quantity, s64 step)
{
	if (nt_sample_has(&encode->sample, quantity))
		return llround((double)encode->sample.value[quantity] / (double)step);
	encode->zeroed |= BIT_ULL(quantity);
	return 0;
}

static void pack_six_bits(struct nt_encode *encode, u32 at, unsigned int bytes, u32 word)
{
	for (; bytes--; word >>= NT_STD20_BITS)
		nt_encode_store(encode, encode->start + at + bytes, 1,
				NT_STD20_MARK | (word & (NT_STD20_MARK - 1)));
}

static void encode_std20(struct nt_encode *encode)
{
	s64 rate = -count_of(encode, NAVTTY_Q_HEADING_RATE_DPS, NT_STD20_RATE_STEP);
	bool magnitude = nt_std20_sends_magnitude(encode->options);
	s64 most = magnitude ? UINT16_MAX : INT16_MAX;
	u32 word;

	rate = rate < -most ? -most : min(rate, most);
	word = (u16)(magnitude && rate < 0 ? -rate : rate);
	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	pack_six_bits(encode, NT_STD20_HEADING_AT, NT_STD20_HEADING_BYTES,
		      count_of(encode, NAVTTY_Q_HEADING_DEG, NT_STD20_HEADING_STEP));
	pack_six_bits(encode, NT_STD20_RATE_AT, NT_STD20_RATE_BYTES,
		      rate < 0 ? word | NT_STD20_RATE_NEGATIVE : word);
	nt_encode_seal(encode);
}

static void encode_loch(struct nt_encode *encode)
{
	s64 *speed = &encode->sample.value[NAVTTY_Q_WATER_VELOCITY_X_MPS], signed_speed = *speed;
	u8 *field;

	*speed = signed_speed < 0 ? -signed_speed : signed_speed;
	nt_encode_telegram(encode);
	*speed = signed_speed;
	if (encode->out->failed)
		return;
	field = encode->out->data + encode->start + NT_LOCH_SIGN_AT;
	if (signed_speed < 0 && (field[0] || field[1]))
		field[0] |= NT_LOCH_SIGN;
}

static bool wants_long_nav1(const struct nt_encode *encode)
{
	unsigned int choice = nt_option(encode->options, NT_NAV1_LENGTH);

	if (choice == NT_NAV1_AS_NEEDED)
		return encode->record->present & (NT_Q(HEAVE_UP_M) | NT_Q(SPEED_MPS)) ||
		       nt_encode_find(encode, "date");
	if (choice == NT_NAV1_EVERY_TENTH_LONG)
		return encode->sequence % NAV1_CYCLE == NAV1_CYCLE - 1;
	return choice == NT_NAV1_ALWAYS_LONG;
}

static void encode_nav1(struct nt_encode *encode)
{
	if (nt_option(encode->options, NT_NAV1_DIRECTION) == NT_NAV1_OUTPUT) {
		nt_encode_binary(encode, encode->format->fields,
				 wants_long_nav1(encode) ? NT_NAV1_LONG : NT_NAV1_SHORT);
	} else {
		if (~encode->sample.present & NAV1_AIDING &&
		    encode->sample.health < NAVTTY_HEALTH_SETTLING)
			nt_encode_fail(encode, ENODATA, "needs lat_deg and velocity_north_mps");
		nt_encode_binary(encode, nt_nav1_input_fields, NT_NAV1_SHORT);
	}
	nt_encode_seal(encode);
}

static void encode_shinkai(struct nt_encode *encode)
{
	static const u8 signs_at[] = { NT_SHINKAI_ROLL_AT, NT_SHINKAI_PITCH_AT };

	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	for (size_t i = 0; i < ARRAY_SIZE(signs_at) && !encode->out->failed; i++) {
		u8 *sign = encode->out->data + encode->start + signs_at[i];

		if (*sign == '-' && nt_option(encode->options, 0))
			*sign = '+';
	}
	nt_encode_seal(encode);
}

const struct nt_extra nt_packed_extras[] = {
	{ NAVTTY_FORMAT_ANSCHUTZ_STD20, .required = NT_Q(HEADING_DEG), .encode = encode_std20 },
	{ NAVTTY_FORMAT_DCN_LOCH, .encode = encode_loch },
	{ NAVTTY_FORMAT_DCN_NAV1, .encode = encode_nav1 },
	{ NAVTTY_FORMAT_SHINKAI, .encode = encode_shinkai },
	{}
};
