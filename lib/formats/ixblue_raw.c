// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The cipher of HEAVE POSTPRO, and the little that iXblue's other raw outputs need. */
#include "core/formats/ixblue_raw.h"
#include "encode/encode.h"

#define FRAMES_PER_KEY	6000
#define ZERO_CELSIUS_K	(27315 * NAVTTY_UNIT / 100)

static const struct nt_field plain_fields[] = {
	{ .name = "acceleration_x_mps2", NT_F32_OR_NAN(0) },
	{ .name = "acceleration_y_mps2", NT_F32_OR_NAN(4) },
	{ .name = "acceleration_z_mps2", NT_F32_OR_NAN(8) },
	{}
};

static const struct nt_block postpro_blocks[] = {
	{ .title = "Deciphered", .fields = plain_fields, .size = NT_POSTPRO_CIPHER_SIZE },
	{}
};

struct held_frame {
	u32 time;
	u16 counter;
	u8 cipher[NT_POSTPRO_CIPHER_SIZE];
};

/* The frames that wait for their key, in a ring */
struct postpro_state {
	u64 count;
	u16 key;
	struct held_frame frames[FRAMES_PER_KEY];
};

static u16 key_of(const u8 *frame)
{
	return nt_load(frame + NT_POSTPRO_KEY_AT, 2, true);
}

/* Enciphers and deciphers alike. */
static void apply_key(u8 *to, const u8 *from, u16 key)
{
	for (unsigned int i = 0; i < NT_POSTPRO_CIPHER_SIZE; i++)
		to[i] = from[i] ^ (i % 2 ? key : key >> 8);
}

static bool uses_own_key(u64 options)
{
	return nt_option(options, 0);
}

static void add_with_own_key(struct nt_decode *decode, struct nt_detail *detail)
{
	u8 plain[NT_POSTPRO_CIPHER_SIZE];

	if (!uses_own_key(decode->options) || decode->size < decode->format->size)
		return;
	apply_key(plain, decode->data + NT_POSTPRO_CIPHER_AT, key_of(decode->data));
	nt_decode_binary(decode, plain_fields, plain, sizeof(plain));
}

static void add_acceleration(struct nt_detail *detail, const struct held_frame *frame, u16 key,
			     const struct nt_field *axis)
{
	const struct nt_field element = { NT_F32(0) };
	u8 plain[NT_POSTPRO_CIPHER_SIZE];
	struct nt_token token = {};

	apply_key(plain, frame->cipher, key);
	nt_token_from_float(&token, nt_load(plain + axis->at, 4, true), 4);
	/* A null keeps the arrays in step. */
	if (token.kind == NT_TOKEN_ABSENT)
		token.kind = NT_TOKEN_IMPOSSIBLE;
	nt_detail_add_field(detail, &element, &token, 0);
}

static void add_deciphered(struct nt_detail *detail, const struct postpro_state *state, u64 first,
			   u16 key)
{
	nt_detail_open(detail, "deciphered", NT_NODE_OBJECT);
	nt_detail_open(detail, "counter", NT_NODE_ARRAY);
	for (u64 i = first; i < state->count; i++)
		nt_detail_add_integer(detail, NULL, state->frames[i % FRAMES_PER_KEY].counter);
	nt_detail_close(detail);
	nt_detail_open(detail, "time_s", NT_NODE_ARRAY);
	for (u64 i = first; i < state->count; i++)
		nt_detail_add_fixed(detail, NULL,
				    state->frames[i % FRAMES_PER_KEY].time * NT_POSTPRO_TICK_NS);
	nt_detail_close(detail);
	for (const struct nt_field *axis = plain_fields; axis->coding; axis++) {
		nt_detail_open(detail, axis->name, NT_NODE_ARRAY);
		for (u64 i = first; i < state->count; i++)
			add_acceleration(detail, &state->frames[i % FRAMES_PER_KEY], key, axis);
		nt_detail_close(detail);
	}
	nt_detail_close(detail);
}

/* After lost frames or a restart, the older ones belong to a key that was never seen. */
static u64 first_under_key(const struct postpro_state *state, u16 counter)
{
	u64 first = state->count;

	for (; first && state->count - first < FRAMES_PER_KEY; first--) {
		u16 age = counter - state->frames[(first - 1) % FRAMES_PER_KEY].counter;

		if (age > FRAMES_PER_KEY)
			break;
	}
	return first;
}

static void follow_postpro(void *opaque, struct navtty_record *record)
{
	struct postpro_state *state = opaque;
	u8 scratch[NT_SCRATCH_SIZE];
	struct held_frame *held;
	u16 key, counter;
	u32 size;
	const u8 *frame = nt_record_telegram(record, scratch, &size);

	if (uses_own_key(record->header.options) || size < record->format->size)
		return;
	key = key_of(frame);
	counter = nt_load(frame + NT_POSTPRO_COUNTER_AT, 2, true);
	if (key && (key != state->key || state->count >= FRAMES_PER_KEY)) {
		u64 first = first_under_key(state, counter);

		if (first < state->count)
			add_deciphered(nt_record_detail(record), state, first, key);
		state->count = 0;
	}
	state->key = key;
	held = &state->frames[state->count++ % FRAMES_PER_KEY];
	held->time = nt_load(frame + NT_POSTPRO_TIME_AT, 4, true);
	held->counter = counter;
	memcpy(held->cipher, frame + NT_POSTPRO_CIPHER_AT, sizeof(held->cipher));
}

static void encipher(struct nt_encode *encode)
{
	size_t plain_at = nt_encode_block(encode, postpro_blocks);
	u8 *frame = encode->out->data + encode->start;

	if (!encode->out->failed)
		apply_key(frame + NT_POSTPRO_CIPHER_AT, encode->out->data + plain_at,
			  key_of(frame));
	encode->out->size = plain_at;
}

static void encode_postpro(struct nt_encode *encode)
{
	const u64 times = NT_Q(TIME_OF_DAY_S) | NT_Q(DELAYED_HEAVE_TIME_S);
	const struct nt_sample *sample = &encode->sample;

	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	if (!nt_encode_find(encode, "enciphered"))
		encipher(encode);
	if ((sample->present & times) == times) {
		s64 delay_ns = sample->value[NAVTTY_Q_TIME_OF_DAY_S] -
			       sample->value[NAVTTY_Q_DELAYED_HEAVE_TIME_S];

		delay_ns = (delay_ns + 2 * NT_DAY_NS + NT_POSTPRO_TICK_NS / 2) % NT_DAY_NS;
		nt_encode_store(encode, encode->start + NT_POSTPRO_DELAY_AT, 4,
				delay_ns / NT_POSTPRO_TICK_NS);
	}
	nt_encode_seal(encode);
}

static void add_celsius(struct nt_decode *decode, struct nt_detail *detail)
{
	const struct nt_node *kelvin = nt_detail_find(detail, nt_detail_root(detail),
						      "temperature_k");

	if (kelvin)
		nt_detail_add_fixed(detail, "temperature_c", kelvin->integer - ZERO_CELSIUS_K);
}

static void encode_piece(struct nt_encode *encode)
{
	if (!nt_encode_find(encode, "data"))
		nt_encode_fail(encode, ENODATA, "needs the detail data");
	nt_encode_binary(encode, encode->format->fields, 0);
	nt_encode_seal(encode);
}

const struct nt_extra nt_ixblue_raw_extras[] = {
	{ NAVTTY_FORMAT_HEAVE_POSTPRO, .optional = NT_Q(DELAYED_HEAVE_TIME_S),
	  .blocks = postpro_blocks, .detail = add_with_own_key, .follow = follow_postpro,
	  .state_size = sizeof(struct postpro_state), .encode = encode_postpro },
	{ NAVTTY_FORMAT_IMU_BINARY, .detail = add_celsius },
	{ NAVTTY_FORMAT_IXBLUE_POSTPROCESSING, .encode = encode_piece },
	{}
};
