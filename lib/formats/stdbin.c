// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses and writes the blocks of STDBIN, and names the flags of an INS. */
#include "core/formats/stdbin.h"
#include "encode/encode.h"

#define HEIGHTS		(NT_Q(ALTITUDE_M) | NT_Q(ELLIPSOID_HEIGHT_M))

static const char *const ins_user_flags[32] = {
	"dvl_received_valid", "gps_received_valid", "depth_received_valid", "usbl_received_valid",
	"lbl_received_valid", "gps2_received_valid", "emlog_received_valid",
	"manual_gps_received_valid", "time_received_valid", "fog_anomaly", "acc_anomaly",
	"temperature_err", "cpu_overload", "dynamic_exceeded", "speed_saturation",
	"altitude_saturation", "input_a_err", "input_b_err", "input_c_err", "input_d_err",
	"input_e_err", "output_a_err", "output_b_err", "output_c_err", "output_d_err",
	"output_e_err", "hrp_invalid", "alignment", "fine_alignment", "navigation",
	"degraded_mode", "failure_mode",
};

static void add_ins_flags(struct nt_decode *decode, struct nt_detail *detail)
{
	const struct nt_node *node = nt_detail_find(detail, nt_detail_root(detail),
						    "ins_user_status");
	u64 word;

	if (!node)
		return;
	word = (u32)node->integer;
	nt_detail_open(detail, "ins_user_status_flags", NT_NODE_ARRAY);
	while (word)
		nt_detail_add_text(detail, NULL, ins_user_flags[nt_take_quantity(&word)]);
	nt_detail_close(detail);
}

struct plan {
	unsigned int version;
	bool input;
	bool ellipsoidal;	/* the sample's altitude is a height above the ellipsoid */
	u64 offered;		/* the record's own quantities, without derived ones */
	u32 masks[NT_STDBIN_SECTIONS];
};

static bool detail_is(const struct nt_encode *encode, const char *name, const char *word)
{
	const char *text = nt_node_text(encode->detail, nt_encode_find(encode, name));

	return text && !strcmp(text, word);
}

/* Leaves @value as it is if the detail lacks it. */
static bool read_whole(struct nt_encode *encode, const char *name, u32 least, u32 most, u32 *value)
{
	const struct nt_node *node = nt_encode_find(encode, name);
	double number;

	if (!node)
		return false;
	if (nt_node_number(node, &number) && number >= least && number <= most &&
	    number == (u32)number)
		*value = (u32)number;
	else
		nt_encode_fail(encode, EINVAL, "detail %s must be a whole number from %u to %u",
			       name, least, most);
	return true;
}

static unsigned int choose_version(struct nt_encode *encode)
{
	const struct nt_option *option = &encode->format->options[NT_STDBIN_VERSION];
	u32 version = *option->choices[nt_option(encode->options, NT_STDBIN_VERSION)] - '0';

	if (!nt_option_given(encode->options, NT_STDBIN_VERSION))
		read_whole(encode, "version", 2, 5, &version);
	return version;
}

static bool has_content(const struct nt_encode *encode, const struct nt_block *block, u64 offered)
{
	if (block->name)
		return nt_encode_find(encode, block->name);
	for (const struct nt_field *field = block->fields; field->coding; field++) {
		u8 quantity = field->quantity == NT_DAY ? NAVTTY_Q_DATE_S : field->quantity;

		if (quantity < NT_QUANTITY_COUNT && offered & BIT_ULL(quantity))
			return true;
		if (nt_encode_find(encode, field->name))
			return true;
	}
	return false;
}

static u32 choose_blocks(const struct nt_encode *encode, unsigned int section, u64 offered)
{
	u32 mask = 0;

	for (u64 left = nt_stdbin_layouts[section].known; left;) {
		unsigned int bit = nt_take_quantity(&left);

		if (has_content(encode, nt_stdbin_block(section, bit), offered))
			mask |= BIT(bit);
	}
	return mask;
}

/* Only the GNSS block can say that its data is bad. The others are left out then. */
static u32 choose_aiding(const struct nt_encode *encode, u64 offered, u32 mask)
{
	static const u64 subjects[NT_STDBIN_AIDINGS] = {
		NT_POSITION | NT_Q(FIX_QUALITY), NT_Q(WATER_VELOCITY_X_MPS), NT_Q(DEPTH_M),
		NT_Q(SOUND_SPEED_MPS), NT_Q(TIME_OF_DAY_S),
	};

	if (encode->sample.health >= NAVTTY_HEALTH_SETTLING)
		offered &= subjects[0];
	for (unsigned int i = 0; i < NT_STDBIN_AIDINGS; i++) {
		u32 bits = nt_stdbin_aiding_bits[i];

		if (offered & subjects[i] && !(mask & bits))
			mask |= bits & -bits;
	}
	return mask;
}

static void choose_masks(struct nt_encode *encode, struct plan *plan)
{
	bool same_direction = plan->input == detail_is(encode, "direction", "input"), given = false;
	u32 *masks = plan->masks;

	for (unsigned int section = 0; section < NT_STDBIN_SECTIONS; section++) {
		if (!nt_stdbin_has_section(plan->version, section) ||
		    (plan->input && section != NT_STDBIN_EXTERNAL))
			continue;
		if (same_direction && read_whole(encode, nt_stdbin_layouts[section].mask_name, 0,
						 U32_MAX, &masks[section]))
			given = true;
		else if (same_direction || section != NT_STDBIN_EXTERNAL)
			masks[section] = choose_blocks(encode, section, plan->offered);
	}
	if (plan->input && !given)
		masks[NT_STDBIN_EXTERNAL] = choose_aiding(encode, plan->offered,
							  masks[NT_STDBIN_EXTERNAL]);
	if (!plan->input && encode->sample.health &&
	    (!given || !encode->keep_status || encode->blank))
		masks[NT_STDBIN_NAVIGATION] |= BIT(NT_STDBIN_USER_STATUS);
	if (!given && !(masks[0] | masks[1] | masks[2]))
		nt_encode_fail(encode,
			       encode->sample.health < NAVTTY_HEALTH_SETTLING ? ENODATA : ENOMSG,
			       "needs %s", plan->input ?
			       "a position, or a sound time, log speed, depth or sound speed" :
			       "a quantity that some block holds, such as heading_deg");
}

/* The tables have one field for either height, and receivers expect both heaves. */
static void adapt_sample(struct nt_encode *encode, struct plan *plan)
{
	struct nt_sample *sample = &encode->sample;

	plan->offered = encode->record->present | (sample->present & NT_TIMES);
	plan->ellipsoidal = (plan->offered & HEIGHTS) == NT_Q(ELLIPSOID_HEIGHT_M);
	if (plan->ellipsoidal) {
		nt_sample_set(sample, NAVTTY_Q_ALTITUDE_M,
			      sample->value[NAVTTY_Q_ELLIPSOID_HEIGHT_M]);
		sample->present &= ~NT_Q(GEOID_SEPARATION_M);
		plan->offered |= NT_Q(ALTITUDE_M);
	} else if (plan->input && nt_sample_has(sample, NAVTTY_Q_ALTITUDE_M) &&
		   !nt_sample_has(sample, NAVTTY_Q_GEOID_SEPARATION_M)) {
		/* NaN there would turn the altitude into a height above the ellipsoid. */
		nt_sample_set(sample, NAVTTY_Q_GEOID_SEPARATION_M, 0);
		encode->zeroed |= NT_Q(GEOID_SEPARATION_M);
	}
	if (nt_sample_has(sample, NAVTTY_Q_HEAVE_UP_M) &&
	    !nt_sample_has(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M))
		nt_sample_set(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M,
			      sample->value[NAVTTY_Q_HEAVE_UP_M]);
}

/* An external block without detail of its own is made from the quantities, if it can be. */
static const struct nt_block *external_block(const struct nt_encode *encode, unsigned int bit)
{
	const struct nt_block *block = nt_stdbin_block(NT_STDBIN_EXTERNAL, bit);

	if (encode->keep_status && nt_encode_find(encode, block->name))
		return block;
	for (unsigned int i = 0; i < NT_STDBIN_AIDINGS; i++)
		if (nt_stdbin_aiding_bits[i] & BIT(bit))
			return &nt_stdbin_blocks[NT_STDBIN_GNSS_AIDING + i];
	return block;
}

static void write_section(struct nt_encode *encode, const struct plan *plan, unsigned int section)
{
	const struct nt_stdbin_layout *layout = &nt_stdbin_layouts[section];
	const struct nt_field rest[] = { { .name = layout->rest_name, NT_AT(0, NT_BYTES, 0) }, {} };

	for (u64 left = plan->masks[section]; left;) {
		unsigned int bit = nt_take_quantity(&left);
		size_t at;

		if (!(layout->known & BIT(bit))) {
			if (!nt_encode_find(encode, layout->rest_name))
				nt_encode_fail(encode, ENODATA, "bit %u of %s needs the detail %s", bit,
					       layout->mask_name, layout->rest_name);
			nt_encode_binary(encode, rest, 0);
			return;
		}
		at = nt_encode_block(encode, plan->input ? external_block(encode, bit) :
							   nt_stdbin_block(section, bit));
		if (section == NT_STDBIN_NAVIGATION && bit == NT_STDBIN_POSITION &&
		    nt_sample_has(&encode->sample, NAVTTY_Q_ALTITUDE_M))
			nt_encode_store(encode, at + NT_STDBIN_ALTITUDE_REFERENCE_AT, 1,
					plan->ellipsoidal);
	}
}

static bool has_unknown_bit(const struct plan *plan, unsigned int section)
{
	return plan->masks[section] & ~nt_stdbin_layouts[section].known;
}

/* Returns the size of the navigation and extended blocks. */
static size_t write_body(struct nt_encode *encode, const struct plan *plan)
{
	size_t start = encode->out->size, size;
	bool lost = has_unknown_bit(plan, NT_STDBIN_NAVIGATION);

	/* The undecoded bytes hold every block that the decoder could not find. */
	write_section(encode, plan, NT_STDBIN_NAVIGATION);
	if (!lost)
		write_section(encode, plan, NT_STDBIN_EXTENDED);
	lost |= has_unknown_bit(plan, NT_STDBIN_EXTENDED);
	size = encode->out->size - start;
	if (!lost || nt_stdbin_has_navigation_size(plan->version))
		write_section(encode, plan, NT_STDBIN_EXTERNAL);
	return size;
}

static void write_frame(struct nt_encode *encode, const struct plan *plan)
{
	size_t at = encode->start + NT_STDBIN_VERSION_AT, navigation_size;
	unsigned int stamp = plan->input ? NT_STDBIN_INPUT_STAMP : NT_STDBIN_OUTPUT_STAMP;

	nt_buffer_extend(encode->out, nt_stdbin_header_size(plan->version) - NT_STDBIN_STAMP_SIZE);
	nt_encode_block(encode, &nt_stdbin_blocks[stamp]);
	navigation_size = write_body(encode, plan);
	nt_buffer_extend(encode->out, NT_STDBIN_SUM_SIZE);

	nt_encode_store(encode, at++, 1, plan->version);
	for (unsigned int section = 0; section < NT_STDBIN_SECTIONS; section++) {
		if (nt_stdbin_has_section(plan->version, section)) {
			nt_encode_store(encode, at, 4, plan->masks[section]);
			at += 4;
		}
	}
	if (nt_stdbin_has_navigation_size(plan->version))
		nt_encode_store(encode, at, 2, navigation_size);
	nt_encode_store(encode, encode->start + nt_stdbin_total_size_at(plan->version), 2,
			encode->out->size - encode->start);
	nt_encode_seal(encode);
}

static void encode_stdbin(struct nt_encode *encode)
{
	unsigned int direction = nt_option(encode->options, NT_STDBIN_DIRECTION);
	struct plan plan = {
		.version = choose_version(encode),
		.input = direction == NT_STDBIN_EITHER ? detail_is(encode, "direction", "input") :
							 direction == NT_STDBIN_INPUT,
	};

	adapt_sample(encode, &plan);
	choose_masks(encode, &plan);
	write_frame(encode, &plan);
}

/* An input frame has no attitude, so the state of the sensor that it aids must not spoil it. */
static void uses_by_direction(u64 options, u64 *wanted, u64 *required)
{
	u64 aiding = NT_TIMES | HEIGHTS;

	if (nt_option(options, NT_STDBIN_DIRECTION) != NT_STDBIN_INPUT)
		return;
	for (unsigned int row = NT_STDBIN_GNSS_AIDING; row < NT_STDBIN_ROWS; row++)
		for (const struct nt_field *field = nt_stdbin_blocks[row].fields; field->coding; field++)
			if (field->quantity < NT_QUANTITY_COUNT)
				aiding |= BIT_ULL(field->quantity);
	*wanted &= aiding;
}

static const struct nt_field command_data[] = { { .name = "data", NT_AT(0, NT_BYTES, 0) }, {} };

static void add_command_data(struct nt_decode *decode, struct nt_detail *detail)
{
	const u8 *body;
	u32 size;

	if (decode->malformed)
		return;
	body = decode->data + NT_STDBIN_COMMAND_HEADER_SIZE;
	size = decode->size - decode->format->size;
	for (u32 i = 0; i < size; i++) {
		if (!nt_is_printable(body[i]) && !nt_is_line_end(body[i])) {
			nt_decode_binary(decode, command_data, body, size);
			return;
		}
	}
}

static void encode_command(struct nt_encode *encode)
{
	bool answer = nt_option_given(encode->options, 0) ? nt_option(encode->options, 0) :
							    detail_is(encode, "kind", "answer");
	bool has_data = nt_encode_find(encode, "data");

	if (!has_data && !nt_encode_find(encode, "text"))
		nt_encode_fail(encode, ENODATA, "needs the detail text");
	nt_encode_binary(encode, encode->format->fields, NT_STDBIN_COMMAND_HEADER_SIZE);
	if (has_data && !encode->out->failed) {
		encode->out->size = encode->start + NT_STDBIN_COMMAND_HEADER_SIZE;
		nt_encode_binary(encode, command_data, 0);
	}
	nt_buffer_extend(encode->out, NT_STDBIN_SUM_SIZE);
	nt_encode_store(encode, encode->start, 2, answer ? 'A' << 8 | 'N' : 'C' << 8 | 'M');
	nt_encode_seal(encode);
}

const struct nt_extra nt_stdbin_extras[] = {
	{ NAVTTY_FORMAT_STDBIN, .optional = NT_Q(ELLIPSOID_HEIGHT_M), .detail = add_ins_flags,
	  .uses = uses_by_direction, .encode = encode_stdbin },
	{ NAVTTY_FORMAT_STDBIN_COMMAND, .detail = add_command_data, .encode = encode_command },
	{}
};
