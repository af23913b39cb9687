// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encodes records, and makes sure that a telegram never claims more than its record did. */
#include <math.h>
#include <stdlib.h>

#include "core/accept.h"
#include "encoder.h"
#include "error.h"

static int parse_switch(const char *option, const char *value, bool *on)
{
	*on = !strcasecmp(value, "yes");
	if (*on || !strcasecmp(value, "no"))
		return 1;
	return nt_fail(EINVAL, "%s must end in yes or no", option);
}

static int parse_envelope_number(const char *option, unsigned long highest, u16 *stored)
{
	const char *digits = strchr(option, '=') + 1;
	char *end;
	unsigned long number = strtoul(digits, &end, 10);

	if (!nt_is_digit(*digits) || *end || number > highest)
		return nt_fail(EINVAL, "%s must end in a number from 0 to %lu", option, highest);
	*stored = number + 1;
	return 1;
}

static int take_envelope_option(struct nt_envelope *envelope, const char *option)
{
	bool on;

	if (!strncasecmp(option, "mid=", 4))
		return parse_envelope_number(option, 1023, &envelope->mid);
	if (!strncasecmp(option, "sid=", 4))
		return parse_envelope_number(option, 15, &envelope->sid);
	if (strncasecmp(option, "timestamp=", 10) != 0)
		return 0;
	if (parse_switch(option, option + 10, &on) < 0)
		return -1;
	envelope->timestamp = on + 1;
	return 1;
}

/* Returns 1 if the option is the encoder's own, 0 if it is the format's, or -1. */
static int take_option(struct navtty_encoder *encoder, const char *option)
{
	if (!strncasecmp(option, "zda=", 4))
		return parse_switch(option, option + 4, &encoder->adds_zda);
	if (!strncasecmp(option, "mux=", 4))
		return parse_switch(option, option + 4, &encoder->multiplexed);
	if (strncasecmp(option, "talker=", 7) != 0)
		return take_envelope_option(&encoder->envelope, option);
	option += 7;
	if (strlen(option) != 2 || !nt_is_upper(option[0]) ||
	    !(nt_is_upper(option[1]) || nt_is_digit(option[1])))
		return nt_fail(EINVAL, "a talker is two capital letters, not \"%s\"", option);
	memcpy(encoder->talker, option, sizeof(encoder->talker));
	return 1;
}

static int select_members(struct navtty_encoder *encoder, const char *specification)
{
	char *copy = strdup(specification), *rest = copy, *option;
	struct nt_buffer kept = {};
	int result = 0;

	if (!copy)
		return nt_fail(ENOMEM, "out of memory");
	while (result >= 0 && (option = strsep(&rest, ","))) {
		result = option == copy ? 0 : take_option(encoder, option);
		if (!result)
			nt_buffer_printf(&kept, "%s%s", option == copy ? "" : ",", option);
	}
	if (encoder->adds_zda)
		nt_buffer_add_text(&kept, " zda");
	if (result >= 0)
		result = nt_buffer_text(&kept) ? nt_select(&encoder->members, (char *)kept.data) : -1;
	if (!result && (encoder->members.detect || encoder->members.count == encoder->adds_zda))
		result = nt_fail(EINVAL, "an encoder needs the name of a format");
	free(copy);
	nt_buffer_release(&kept);
	return result;
}

static bool is_added_zda(const struct navtty_encoder *encoder, unsigned int member)
{
	return encoder->adds_zda && member == encoder->members.count - 1;
}

static int set_up_members(struct navtty_encoder *encoder)
{
	for (unsigned int i = 0; i < encoder->members.count; i++) {
		struct nt_choice *member = &encoder->members.named[i];
		const struct nt_extra *extra = nt_extra(member->format->id);
		u64 wanted, required;

		if (member->format->flags & NT_DESCRIBED)
			member->format = &encoder->members.layout.home->format;
		wanted = nt_format_quantities(member->format, member->options, &required);
		if (extra->uses)
			extra->uses(member->options, &wanted, &required);
		encoder->wanted |= wanted;
		if (!is_added_zda(encoder, i) && !member->optional)
			encoder->required |= required;
		encoder->states[i] = nt_zalloc(2 * extra->state_size + 1);
		if (!encoder->states[i])
			return -1;
	}
	return 0;
}

struct navtty_encoder *navtty_encoder_new(const char *format)
{
	struct navtty_encoder *encoder = nt_zalloc(sizeof(*encoder));

	if (encoder && (select_members(encoder, format ? format : "") || set_up_members(encoder))) {
		navtty_encoder_free(encoder);
		return NULL;
	}
	return encoder;
}

void navtty_encoder_free(struct navtty_encoder *encoder)
{
	if (!encoder)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(encoder->states); i++)
		free(encoder->states[i]);
	nt_buffer_release(&encoder->out);
	free(encoder);
}

int nt_fail_lacking(const char *name, u64 lacking)
{
	u64 time = NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S);
	struct nt_buffer names = {};

	if (lacking & time)
		nt_buffer_add_text(&names, lacking & NT_Q(DATE_S) ? ", sensor_time with a date" :
								    ", sensor_time");
	for (lacking &= ~time; lacking;)
		nt_buffer_printf(&names, ", %s",
				 navtty_quantity_name((int)nt_take_quantity(&lacking)));
	nt_fail(ENODATA, "%s needs %s, which the input lacks", name,
		(nt_buffer_text(&names) ?: ", more") + 2);
	nt_buffer_release(&names);
	errno = ENODATA;
	return -1;
}

/* Encode, and read the telegram back as its receiver would. */
static int attempt(struct nt_encode *encode, struct nt_sample *heard)
{
	const struct nt_extra *extra = nt_extra(encode->format->id);
	struct nt_decode decode = {
		.format = encode->format,
		.options = encode->options,
		.sample = heard,
	};

	/* An attempt that does not go out must not move a counter. */
	memcpy(encode->state, (u8 *)encode->state + extra->state_size, extra->state_size);
	encode->out->size = encode->start;
	encode->zeroed = 0;
	(extra->encode ? extra->encode : nt_encode_telegram)(encode);
	if (encode->error) {
		errno = encode->error;
		return -1;
	}
	if (encode->out->failed)
		return nt_fail(ENOMEM, "out of memory");
	decode.data = encode->out->data + encode->start;
	decode.size = encode->out->size - encode->start;
	if (!nt_decode(&decode))
		return nt_fail(EINVAL, "%s: the detail has a value that the format does not allow",
			       encode->format->name);
	return 0;
}

/* Whether a receiver would take the telegram for better than it is */
static bool overstates(const struct nt_encode *encode, const struct nt_sample *heard)
{
	if (encode->sample.health < NAVTTY_HEALTH_SETTLING)
		return false;
	if (heard->health == NAVTTY_HEALTH_OK)
		return true;
	return heard->health == NAVTTY_HEALTH_UNKNOWN && heard->present & NT_MEASUREMENTS;
}

static int encode_honestly(struct nt_encode *encode, struct nt_sample *heard)
{
	const struct nt_format *format = encode->format;
	bool unusable = encode->sample.health >= NAVTTY_HEALTH_SETTLING;

	encode->keep_status = true;
	encode->blank = unusable && format->flags & NT_BLANKED;
	if (attempt(encode, heard))
		return -1;
	if (encode->sample.health && heard->health && heard->health < encode->sample.health) {
		encode->keep_status = false;
		if (attempt(encode, heard))
			return -1;
	}
	if (overstates(encode, heard)) {
		encode->blank = true;
		if (attempt(encode, heard))
			return -1;
	}
	if (overstates(encode, heard))
		return nt_fail(ENOMSG, "%s cannot mark data as %s, so it is withheld", format->name,
			       navtty_health_name(encode->sample.health));
	return 0;
}

static unsigned int wrapper_of(const struct navtty_encoder *encoder, const struct nt_format *format)
{
	if (format->framing == NT_PAYLOAD)
		return format->wrapper;
	return encoder->multiplexed && format->id != NAVTTY_FORMAT_LODESTAR_MUX ?
	       NAVTTY_FORMAT_LODESTAR_MUX : NAVTTY_FORMAT_NONE;
}

/* Put back what the sensor disowned, provided that the telegram disowns it again. */
static int encode_with_disowned(struct nt_encode *encode, struct nt_sample *heard)
{
	const struct nt_node *marked = nt_encode_find(encode, "marked_invalid");
	struct nt_sample *sample = &encode->sample;
	u64 present = sample->present;

	for (const struct nt_node *node = NULL; (node = nt_node_next(marked, node));) {
		int quantity = navtty_quantity_by_name(nt_node_key(encode->detail, node));
		double value;

		if (quantity > 0 && !nt_sample_has(sample, quantity) && nt_node_number(node, &value) &&
		    value * NAVTTY_UNIT >= (double)nt_ranges[quantity].low &&
		    value * NAVTTY_UNIT < (double)nt_ranges[quantity].high)
			nt_sample_set(sample, quantity, llround(value * NAVTTY_UNIT));
	}
	if (sample->present != present && !encode_honestly(encode, heard) &&
	    !(heard->present & sample->present & ~present))
		return 0;
	sample->present = present;
	return encode_honestly(encode, heard);
}

static int wrap(struct nt_encode *encode)
{
	if (nt_extra(encode->wrapper)->wrap)
		nt_extra(encode->wrapper)->wrap(encode);
	if (encode->out->failed)
		return nt_fail(ENOMEM, "out of memory");
	errno = encode->error;
	return encode->error ? -1 : 0;
}

static int encode_member(struct navtty_encoder *encoder, unsigned int index,
			 const struct navtty_record *record)
{
	const struct nt_choice *member = &encoder->members.named[index];
	const struct nt_format *format = member->format;
	struct nt_encode encode = {
		.format = format,
		.options = member->options,
		.talker = encoder->talker[0] ? encoder->talker : NULL,
		.wrapper = wrapper_of(encoder, format),
		.envelope = encoder->envelope,
		.record = record,
		.state = encoder->states[index],
		.sequence = encoder->sequence,
		.detail = &record->detail,
		.out = &encoder->out,
		.start = encoder->out.size,
	};
	size_t state_size = nt_extra(format->id)->state_size;
	struct nt_sample heard;
	u64 lacking;

	if (!encode.talker && member->talker[0])
		encode.talker = member->talker;
	if (!encode.talker && is_added_zda(encoder, index))
		encode.talker = "PH";
	if (!record->format || record->format->id == format->id)
		encode.scope = nt_detail_root(nt_record_detail(record));
	if (nt_prepare_sample(&encode.sample, record, format, member->options))
		return -1;
	nt_format_quantities(format, member->options, &lacking);
	lacking = member->optional ? 0 : lacking & ~encode.sample.present;
	if (lacking && is_added_zda(encoder, index))
		return 0;
	if (lacking && encode.sample.health < NAVTTY_HEALTH_DEGRADED)
		return nt_fail_lacking(format->name, lacking);

	if (encode_with_disowned(&encode, &heard))
		return -1;
	/* A lacking quantity may go out only if the receiver can tell that it is not real. */
	if (lacking & heard.present && encode.sample.health < NAVTTY_HEALTH_SETTLING)
		return nt_fail_lacking(format->name, lacking);
	if (heard.health < NAVTTY_HEALTH_SETTLING)
		encoder->zeroed |= (encode.zeroed & heard.present) | encode.zeroed_unread;
	memcpy((u8 *)encode.state + state_size, encode.state, state_size);
	return wrap(&encode);
}

const uint8_t *navtty_encoder_encode(struct navtty_encoder *encoder,
				     const struct navtty_record *record, size_t *size)
{
	bool withheld = false;

	nt_buffer_clear(&encoder->out);
	for (unsigned int i = 0; i < encoder->members.count; i++) {
		size_t before = encoder->out.size;

		if (!encode_member(encoder, i, record))
			continue;
		/* The members of a bundle that can flag the data still go out. */
		if (errno != ENOMSG && !(errno == ENODATA && encoder->members.named[i].optional))
			return NULL;
		encoder->out.size = before;
		withheld = true;
	}
	if (withheld && !encoder->out.size) {
		errno = ENOMSG;
		return NULL;
	}
	encoder->sequence++;
	*size = encoder->out.size;
	return encoder->out.data;
}

void nt_encode_as_itself(struct nt_encode *encode, struct nt_buffer *out, bool multiplexed)
{
	struct navtty_encoder *encoder = navtty_encoder_new(navtty_record_get_type(encode->record));
	const u8 *telegram = NULL;
	size_t size;

	if (encoder) {
		encoder->members.named[0].options = encode->record->header.options;
		encoder->multiplexed = multiplexed;
		encoder->envelope = encode->envelope;
		if (encode->talker)
			memcpy(encoder->talker, encode->talker, sizeof(encoder->talker));
		telegram = navtty_encoder_encode(encoder, encode->record, &size);
	}
	if (telegram)
		nt_buffer_add(out, telegram, size);
	else
		encode->error = errno;
	navtty_encoder_free(encoder);
}

/* Wide, but what a vessel can meet: each negative where it can be, and of several digits */
static void fill_widest(struct navtty_record *record)
{
	static const struct {
		int first, last;
		double value;
	} widest[] = {
		{ NAVTTY_Q_HEADING_DEG, NAVTTY_Q_HEADING_MAGNETIC_DEG, 333.333 },
		{ NAVTTY_Q_ROLL_DEG, NAVTTY_Q_GEOID_SEPARATION_M, -33.333 },
		{ NAVTTY_Q_DEPTH_M, NAVTTY_Q_WATER_DEPTH_M, 3333.333 },
		{ NAVTTY_Q_COURSE_DEG, NAVTTY_Q_COURSE_DEG, 333.333 },
		{ NAVTTY_Q_SPEED_MPS, NAVTTY_Q_SPEED_MPS, 13.333 },
		{ NAVTTY_Q_VELOCITY_NORTH_MPS, NAVTTY_Q_SPECIFIC_FORCE_Z_MPS2, -13.333 },
		{ NAVTTY_Q_SOUND_SPEED_MPS, NAVTTY_Q_SOUND_SPEED_MPS, 1533.333 },
		{ NAVTTY_Q_WATER_TEMPERATURE_C, NAVTTY_Q_ALTITUDE_SD_M, 13.333 },
		{ NAVTTY_Q_PRESSURE_KPA, NAVTTY_Q_PRESSURE_KPA, 33333.333 },
		{ NAVTTY_Q_FIX_QUALITY, NAVTTY_Q_FIX_QUALITY, 1 },
		{ NAVTTY_Q_SATELLITES, NAVTTY_Q_HDOP, 13 },
		{ NAVTTY_Q_TIME_OF_DAY_S, NAVTTY_Q_DELAYED_HEAVE_TIME_S, 83333.333 },
		{ NAVTTY_Q_DATE_S, NAVTTY_Q_DATE_S, 20000 * 86400.0 },
	};

	navtty_record_clear(record);
	for (size_t i = 0; i < ARRAY_SIZE(widest); i++)
		for (int quantity = widest[i].first; quantity <= widest[i].last; quantity++)
			navtty_record_set(record, quantity, widest[i].value);
}

size_t navtty_encoder_get_max_size(const struct navtty_encoder *encoder)
{
	struct navtty_encoder trial = *encoder;
	struct navtty_record record = {};
	size_t size = 0;

	/* On states of its own, so that no counter of the real encoder moves */
	memset(trial.states, 0, sizeof(trial.states));
	trial.out = (struct nt_buffer){};
	fill_widest(&record);
	if (set_up_members(&trial) || !navtty_encoder_encode(&trial, &record, &size))
		for (unsigned int i = 0; i < trial.members.count; i++)
			size += trial.members.named[i].format->size;
	for (size_t i = 0; i < ARRAY_SIZE(trial.states); i++)
		free(trial.states[i]);
	nt_buffer_release(&trial.out);
	nt_record_release(&record);
	return size;
}

enum navtty_use navtty_encoder_get_use(const struct navtty_encoder *encoder, int quantity)
{
	u64 bit = quantity > 0 && quantity < NT_QUANTITY_COUNT ? BIT_ULL(quantity) : 0;

	if (encoder->required & bit)
		return NAVTTY_USE_REQUIRED;
	if (encoder->zeroed & bit)
		return NAVTTY_USE_ZEROED;
	return encoder->wanted & bit ? NAVTTY_USE_OPTIONAL : NAVTTY_USE_NONE;
}
