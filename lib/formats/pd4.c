// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encodes PD4 and PD5, from quantities or from a PD0 ensemble. */
#include "rdi.h"

#define BOTTOM_STATUS		21
#define LAYER_BOUNDS		30
#define LAYER_STATUS		34
#define CLOCK			35
#define SELF_TEST		39
#define SOUND_SPEED		41
#define TEMPERATURE		43

#define PD0_CORRELATION_MIN	6
#define PD0_AMPLITUDE_MIN	7
#define PD0_CORRELATIONS	32
#define PD0_AMPLITUDES		36
#define PD0_LAYER_BOUNDS	46

static void put(struct nt_encode *encode, size_t offset, unsigned int width, u64 value)
{
	nt_encode_store(encode, encode->start + offset, width, value);
}

/* In PD0 the bottom moves. The fourth value, the error, keeps its sign. */
static void turn_velocities(struct nt_encode *encode, size_t to, struct nt_pd0_block track,
			    u32 from)
{
	for (u32 i = 0; i < NT_RDI_BEAMS; i++, to += 2, from += 2) {
		u16 velocity = from + 2 <= track.size ? nt_pd0_read(track, from, 2) :
							NT_RDI_NO_VELOCITY;

		/* The mark for none is its own negative. */
		put(encode, to, 2, i < NT_RDI_AXES ? -velocity : velocity);
	}
}

static void convert_beams(struct nt_encode *encode, struct nt_pd0_block track)
{
	u32 status = 0;

	for (u32 beam = 0; beam < NT_RDI_BEAMS; beam++) {
		s32 range_cm = nt_pd0_range_cm(track, beam);

		put(encode, NT_PD4_RANGES + 2 * beam, 2, range_cm > UINT16_MAX ? 0 : range_cm);
		if (nt_pd0_read(track, PD0_CORRELATIONS + beam, 1) <
		    nt_pd0_read(track, PD0_CORRELATION_MIN, 1))
			status |= 1 << 2 * beam;
		if (nt_pd0_read(track, PD0_AMPLITUDES + beam, 1) <
		    nt_pd0_read(track, PD0_AMPLITUDE_MIN, 1))
			status |= 2 << 2 * beam;
	}
	put(encode, BOTTOM_STATUS, 1, status);
}

static void convert_ensemble(struct nt_encode *encode, const u8 *ensemble, u32 size)
{
	struct nt_pd0_block fixed = nt_pd0_find(ensemble, size, NT_PD0_FIXED_LEADER);
	struct nt_pd0_block leader = nt_pd0_find(ensemble, size, NT_PD0_VARIABLE_LEADER);
	struct nt_pd0_block track = nt_pd0_find(ensemble, size, NT_PD0_BOTTOM_TRACK);

	nt_buffer_extend(encode->out, encode->format->size);
	put(encode, NT_PD4_CONFIGURATION, 1, (nt_pd0_read(fixed, NT_PD0_CONFIGURATION, 1) & 0x07) |
	    (nt_pd0_read(fixed, NT_PD0_TRANSFORM, 1) & 0x1e) << 3);
	turn_velocities(encode, NT_PD4_VELOCITIES, track, NT_PD0_VELOCITIES);
	convert_beams(encode, track);
	turn_velocities(encode, NT_PD4_LAYER_VELOCITIES, track, NT_PD0_LAYER_VELOCITIES);
	put(encode, LAYER_BOUNDS, 4, nt_pd0_read(track, PD0_LAYER_BOUNDS, 4));
	put(encode, LAYER_STATUS, 1, 0xff);
	put(encode, CLOCK, 4, nt_pd0_read(leader, NT_PD0_CLOCK, 4));
	if (nt_option(encode->options, NT_PD4_DIALECT) != NT_PD4_PATHFINDER)
		put(encode, SELF_TEST, 2, nt_pd0_read(leader, NT_PD0_SELF_TEST, 2));
	put(encode, SOUND_SPEED, 2, nt_pd0_read(leader, NT_PD0_SOUND_SPEED, 2));
	put(encode, TEMPERATURE, 2, nt_pd0_read(leader, NT_PD0_TEMPERATURE, 2));
}

/* A record that came from JSON has no bytes, but its detail gives them back. */
static void convert_record(struct nt_encode *encode)
{
	struct nt_buffer rebuilt = {};
	u8 scratch[NT_SCRATCH_SIZE];
	const u8 *ensemble;
	u32 size;

	if (encode->record->header.raw_size) {
		ensemble = nt_record_telegram(encode->record, scratch, &size);
	} else {
		nt_encode_as_itself(encode, &rebuilt, false);
		ensemble = rebuilt.data;
		size = rebuilt.size;
	}
	convert_ensemble(encode, ensemble, size);
	nt_buffer_release(&rebuilt);
}

static void put_motion(struct nt_encode *encode)
{
	/* A LinkQuest's top bit is a sign. */
	unsigned int range_bits =
		nt_option(encode->options, NT_PD4_DIALECT) == NT_PD4_LINKQUEST ? 15 : 16;
	bool has_ranges = false;
	unsigned int coordinates;

	if (!nt_encode_find(encode, "configuration"))
		put(encode, NT_PD4_CONFIGURATION, 1,
		    nt_rdi_coordinates_of(&encode->sample) << NT_PD4_TRANSFORM_SHIFT);
	coordinates = encode->out->data[encode->start + NT_PD4_CONFIGURATION] >>
		      NT_PD4_TRANSFORM_SHIFT;
	nt_rdi_put_velocity(encode, encode->start + NT_PD4_VELOCITIES, NT_RDI_BOTTOM,
			    coordinates, 1);
	nt_rdi_put_velocity(encode, encode->start + NT_PD4_LAYER_VELOCITIES, NT_RDI_WATER,
			    coordinates, 1);
	for (size_t beam = 0; beam < NT_RDI_BEAMS; beam++)
		has_ranges |= !!nt_encode_find(encode, nt_rdi_range_names[beam]);
	for (size_t beam = 0; !has_ranges && beam < NT_RDI_BEAMS; beam++)
		put(encode, NT_PD4_RANGES + 2 * beam, 2, nt_rdi_range_cm(encode, beam, range_bits));
}

static void mark_no_lock(struct nt_encode *encode)
{
	for (size_t beam = 0; beam < NT_RDI_BEAMS; beam++) {
		put(encode, NT_PD4_VELOCITIES + 2 * beam, 2, NT_RDI_NO_VELOCITY);
		put(encode, NT_PD4_RANGES + 2 * beam, 2, 0);
		put(encode, NT_PD4_LAYER_VELOCITIES + 2 * beam, 2, NT_RDI_NO_VELOCITY);
	}
	put(encode, BOTTOM_STATUS, 1, 0xff);
	if (!nt_encode_find(encode, "self_test"))
		put(encode, SELF_TEST, 2, 0);
}

static void encode_fields(struct nt_encode *encode)
{
	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	if (encode->out->failed)
		return;
	put_motion(encode);
	/* The first attempt keeps the detail of a telegram that had no lock to begin with. */
	if (encode->sample.health >= NAVTTY_HEALTH_SETTLING &&
	    !(encode->keep_status && nt_encode_find(encode, "bottom_status")))
		mark_no_lock(encode);
}

static bool wants_hex(const struct nt_encode *encode)
{
	const char *sent = nt_node_text(encode->detail, nt_encode_find(encode, "encoding"));

	if (nt_option_given(encode->options, NT_PD4_ENCODING))
		return nt_option(encode->options, NT_PD4_ENCODING);
	return sent && !strcmp(sent, "hex");
}

static void finish(struct nt_encode *encode)
{
	nt_encode_seal(encode);
	if (wants_hex(encode)) {
		nt_encode_to_hex(encode, encode->start);
		nt_buffer_add_text(encode->out, "\r\n");
	}
}

static void encode_pd4(struct nt_encode *encode)
{
	if (encode->record->header.format == NAVTTY_FORMAT_PD0)
		convert_record(encode);
	else if (nt_rdi_coordinates_of(&encode->sample) == NT_RDI_BEAM &&
		 encode->sample.health < NAVTTY_HEALTH_DEGRADED &&
		 !nt_encode_find(encode, "configuration"))
		nt_encode_fail(encode, ENODATA, "needs velocity_x_mps and velocity_y_mps, or %s",
			       "velocity_north_mps and velocity_east_mps");
	else
		encode_fields(encode);
	finish(encode);
}

static void encode_pd5(struct nt_encode *encode)
{
	if (nt_rdi_withhold(encode))
		return;
	encode_fields(encode);
	finish(encode);
}

const struct nt_extra nt_pd4_extras[] = {
	{ NAVTTY_FORMAT_PD4, .optional = NT_RDI_QUANTITIES, .made_from = NAVTTY_FORMAT_PD0,
	  .encode = encode_pd4 },
	{ NAVTTY_FORMAT_PD5, .optional = NT_RDI_QUANTITIES, .encode = encode_pd5 },
	{}
};
