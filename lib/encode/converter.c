// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Gathers quantities from separate telegrams. One source format is the pacer:
 * it has the quantity that matters most to the target, and each of its frames
 * gives one output. That output waits for the telegrams that came with the
 * pacer's frame last time, so that it holds the values of a single cycle.
 */
#include <stdlib.h>

#include "../text.h"
#include "encoder.h"
#include "error.h"

/* A gathered value is dropped after this long, or this many cycles where there are no times. */
#define AGE_NS_MAX	(5 * NAVTTY_UNIT)
#define AGE_CYCLES_MAX	500

/* Frames of a lesser format in a row before the pacer counts as gone */
#define PACER_PATIENCE	50

/* The slot of quantity 0 holds the health of a telegram that speaks for its port. */
#define PORT_STATUS	0
#define TIME		(NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S))

struct supply {
	const struct nt_format *format;
	u64 cycle;
	s64 utc_ns;	/* 0 if unknown */
	u8 health;
	u8 aiding;
};

struct navtty_converter {
	struct navtty_encoder *encoder;
	u64 wanted;
	u64 pacing;		/* a frame with any of these can set the pace */

	struct nt_sample gathered;
	struct supply supplies[NT_QUANTITY_COUNT];
	s64 date_time_ns;	/* the time of day that came with the date */
	u64 supplied;
	u64 fresh;		/* supplied in this cycle */
	u64 awaited;		/* supplied in the last one */
	u64 cycle;

	const struct nt_format *pacer;
	u64 pacer_carries;
	const struct nt_format *rival;
	unsigned int rival_frames;
	bool pending;
	struct navtty_record paced;
	struct nt_buffer out;
};

static u64 pacing_quantities(const struct navtty_encoder *encoder)
{
	static const u64 by_importance[] = {
		NT_Q(ROLL_DEG), NT_Q(HEAVE_UP_M), NT_Q(HEADING_DEG), NT_Q(LAT_DEG), NT_MEASUREMENTS,
	};

	for (size_t i = 0; i < ARRAY_SIZE(by_importance); i++)
		if (encoder->required & by_importance[i])
			return encoder->required & by_importance[i];
	return encoder->wanted & NT_MEASUREMENTS ?: encoder->required & NT_TIMES;
}

struct navtty_converter *navtty_converter_new(struct navtty_encoder *encoder)
{
	struct navtty_converter *converter = nt_zalloc(sizeof(*converter));

	if (!converter)
		return NULL;
	converter->encoder = encoder;
	converter->wanted = encoder->wanted | BIT_ULL(PORT_STATUS);
	/* Roll cannot change its kind without pitch. */
	if (encoder->wanted & NT_Q(ROLL_DEG))
		converter->wanted |= NT_Q(PITCH_DEG);
	converter->pacing = pacing_quantities(encoder);
	converter->awaited = converter->wanted;
	return converter;
}

void navtty_converter_free(struct navtty_converter *converter)
{
	if (!converter)
		return;
	nt_record_release(&converter->paced);
	nt_buffer_release(&converter->out);
	free(converter);
}

static s64 known_utc_ns(const struct navtty_record *record)
{
	return record->header.clock_state == NAVTTY_CLOCK_NONE ? 0 : record->header.utc_ns;
}

static bool is_stale(const struct navtty_converter *converter, const struct supply *supply)
{
	s64 now_ns = known_utc_ns(&converter->paced);

	if (now_ns && supply->utc_ns)
		return now_ns > supply->utc_ns && (u64)now_ns - supply->utc_ns > AGE_NS_MAX;
	return converter->cycle - supply->cycle > AGE_CYCLES_MAX;
}

/* Unusable data spoils the output if the target must have it; otherwise it is left out. */
static void take_supply(struct navtty_converter *converter, unsigned int quantity)
{
	const struct supply *supply = &converter->supplies[quantity];
	struct navtty_record *record = &converter->paced;
	bool vital = quantity == PORT_STATUS || converter->encoder->required & BIT_ULL(quantity);
	bool present = nt_sample_has(&converter->gathered, quantity);

	if (is_stale(converter, supply) ||
	    (!vital && (!present || supply->health >= NAVTTY_HEALTH_SETTLING)))
		return;
	if (present)
		navtty_record_set_fixed(record, (int)quantity, converter->gathered.value[quantity]);
	if (BIT_ULL(quantity) & NT_TIMES)
		return;
	if (vital || supply->health == NAVTTY_HEALTH_DEGRADED)
		record->header.health = max(record->header.health, supply->health);
	if (!record->header.aiding)
		record->header.aiding = supply->aiding;
}

static void merge(struct navtty_converter *converter)
{
	struct navtty_record *record = &converter->paced;
	u64 others = converter->supplied & ~converter->pacer_carries;

	/* An earlier cycle's time would be a wrong one. */
	others &= converter->fresh | ~(NT_TIMES & ~NT_Q(DATE_S));
	if (others & NT_Q(ROLL_DEG))
		record->header.roll_kind = converter->gathered.roll_kind;
	for (u64 left = others; left;)
		take_supply(converter, nt_take_quantity(&left));

	/* The date may have come on the other side of midnight. */
	if (others & NT_Q(DATE_S) && (record->present & TIME) == TIME)
		record->value[NAVTTY_Q_DATE_S] +=
			nt_midnight_of(converter->date_time_ns + NT_DAY_NS / 2 -
				       record->value[NAVTTY_Q_TIME_OF_DAY_S]);
}

static int write_out(struct navtty_converter *converter, const struct navtty_record *record)
{
	size_t size;
	const u8 *bytes = navtty_encoder_encode(converter->encoder, record, &size);

	if (bytes)
		nt_buffer_add(&converter->out, bytes, size);
	return bytes ? 0 : errno;
}

static int end_cycle(struct navtty_converter *converter)
{
	if (!converter->pending)
		return 0;
	merge(converter);
	converter->pending = false;
	converter->awaited = converter->fresh;
	converter->fresh = 0;
	converter->cycle++;
	return write_out(converter, &converter->paced);
}

/* What the record gives, or would give if its sensor were well */
static u64 carried_by(const struct navtty_converter *converter, const struct navtty_record *record,
		      struct nt_sample *sample)
{
	u64 required, carried;

	nt_record_to_sample(record, sample);
	nt_derive(sample, converter->wanted);
	nt_format_quantities(record->format, record->header.options, &required);
	carried = sample->present | (record->header.health > NAVTTY_HEALTH_OK ? required : 0);
	for (u64 left = converter->supplied & ~carried; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		if (converter->supplies[quantity].format == record->format)
			carried |= BIT_ULL(quantity);
	}
	if (nt_extra(record->format->id)->speaks_for_port)
		carried |= BIT_ULL(PORT_STATUS);
	return carried & converter->wanted;
}

static void gather(struct navtty_converter *converter, const struct navtty_record *record,
		   const struct nt_sample *sample, u64 carried)
{
	struct nt_sample *gathered = &converter->gathered;

	for (u64 left = carried; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		struct supply *supply = &converter->supplies[quantity];

		/* A telegram without the value does not take it from another that has it. */
		if (!nt_sample_has(sample, quantity) && nt_sample_has(gathered, quantity) &&
		    supply->format != record->format && !is_stale(converter, supply))
			continue;
		gathered->present &= ~BIT_ULL(quantity);
		if (nt_sample_has(sample, quantity))
			nt_sample_set(gathered, quantity, sample->value[quantity]);
		*supply = (struct supply){
			record->format, converter->cycle, known_utc_ns(record), sample->health,
			sample->aiding,
		};
	}
	if (carried & sample->present & NT_Q(ROLL_DEG))
		gathered->roll_kind = sample->roll_kind;
	if (carried & sample->present & NT_Q(DATE_S))
		converter->date_time_ns = nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S) ?
					  sample->value[NAVTTY_Q_TIME_OF_DAY_S] : NT_DAY_NS / 2;
	converter->supplied |= carried;
	converter->fresh |= carried;
}

static bool is_target(const struct navtty_converter *converter, const struct nt_format *format)
{
	const struct navtty_encoder *encoder = converter->encoder;

	return encoder->members.count - encoder->adds_zda == 1 && format &&
	       encoder->members.named[0].format->id == format->id;
}

/* The target's own format is best, then one with attitude, then the fullest. */
static unsigned int merit(const struct navtty_converter *converter, const struct nt_format *format,
			  u64 carried)
{
	return is_target(converter, format) << 8 | !!(carried & NT_Q(ROLL_DEG)) << 7 |
	       hweight64(carried);
}

static bool sets_pace(struct navtty_converter *converter, const struct navtty_record *record,
		      u64 carried)
{
	const struct nt_format *target = converter->encoder->members.named[0].format;
	unsigned int own = merit(converter, record->format, carried);
	unsigned int pacer = merit(converter, converter->pacer, converter->pacer_carries);
	bool status_for_status = nt_extra(target->id)->speaks_for_port && !converter->pacing &&
				 record->header.health;

	if (!(carried & converter->pacing) && !is_target(converter, record->format) &&
	    !status_for_status)
		return false;
	if (converter->pacer && converter->pacer != record->format && own <= pacer) {
		if (converter->rival != record->format)
			converter->rival_frames = 0;
		converter->rival = record->format;
		/* Of two formats that are as good, the faster one takes over. */
		if (++converter->rival_frames < (own >> 7 == pacer >> 7 ? 3 : PACER_PATIENCE))
			return false;
	}
	converter->rival = NULL;
	return true;
}

static bool repeats(const struct navtty_converter *converter, const struct nt_format *format,
		    u64 carried)
{
	for (u64 left = carried & converter->fresh; left;)
		if (converter->supplies[nt_take_quantity(&left)].format == format)
			return true;
	return false;
}

static int take_pace(struct navtty_converter *converter, const struct navtty_record *record,
		     const struct nt_sample *sample, u64 carried)
{
	converter->pacer = record->format;
	converter->pacer_carries = carried;
	converter->pending = !navtty_record_copy(&converter->paced, record);
	for (u64 left = sample->present & ~record->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		navtty_record_set_fixed(&converter->paced, (int)quantity, sample->value[quantity]);
	}
	return converter->pending ? 0 : errno;
}

/* Returns 0 or the number of the last error. */
static int add_frame(struct navtty_converter *converter, const struct navtty_record *record)
{
	const struct nt_format *target = converter->encoder->members.named[0].format;
	struct nt_sample sample;
	u64 carried, awaited;
	int error = 0;
	bool paces;

	if (nt_extra(target->id)->made_from == record->format->id) {
		converter->pacing = 0;
		return write_out(converter, record);
	}
	carried = carried_by(converter, record, &sample);
	paces = sets_pace(converter, record, carried);
	if (paces ? converter->pacer == record->format : repeats(converter, record->format, carried))
		error = end_cycle(converter);
	gather(converter, record, &sample, carried);
	if (paces)
		error = take_pace(converter, record, &sample, carried) ?: error;

	awaited = converter->awaited | (converter->encoder->required & ~converter->supplied);
	if (!(awaited & ~converter->fresh))
		error = end_cycle(converter) ?: error;
	return error;
}

static void fail_unpaced(const struct navtty_converter *converter)
{
	const struct navtty_encoder *encoder = converter->encoder;
	const struct nt_format *target = encoder->members.named[0].format;
	u64 lacking = encoder->required & ~converter->supplied;

	if (lacking)
		nt_fail_lacking(encoder->members.count > 1 ? "the bundle" : target->name, lacking);
	else
		nt_fail(ENODATA, "the input has nothing that %s carries", target->name);
}

const uint8_t *navtty_converter_add(struct navtty_converter *converter,
				    const struct navtty_record *record, size_t *size)
{
	int error = 0;

	nt_buffer_clear(&converter->out);
	if (!record && !converter->pacer && converter->pacing) {
		fail_unpaced(converter);
		error = ENODATA;
	} else if (!record) {
		error = end_cycle(converter);
	} else if (record->format) {
		error = add_frame(converter, record);
	}

	*size = converter->out.size;
	if (error && !*size) {
		errno = error;
		return NULL;
	}
	return (const u8 *)nt_buffer_text(&converter->out);
}
