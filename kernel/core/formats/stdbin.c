// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Frames iXblue's STDBIN, and finds its blocks by the header's masks. */
#include "octans.h"
#include "stdbin.h"

#define FRAME_SIZE_MAX	4096

/* The blocks that are still to be read */
struct walk {
	struct nt_decode *decode;
	const u8 *at;
	const u8 *end;
	bool input;
	bool lost;	/* after an unknown bit */
	const u8 *aiding[NT_STDBIN_AIDINGS];
};

static bool is_version(u8 version)
{
	return version >= 2 && version <= 5;
}

static int match_stdbin(struct nt_match *match)
{
	const u8 *data = match->data;
	u32 size_at, size;

	if (data[0] != 'I' || (match->available > 1 && data[1] != 'X'))
		return NT_NO;
	if (match->available <= NT_STDBIN_VERSION_AT)
		return nt_match_more(match, match->available + 1);
	if (!is_version(data[NT_STDBIN_VERSION_AT]))
		return NT_NO;
	size_at = nt_stdbin_total_size_at(data[NT_STDBIN_VERSION_AT]);
	if (match->available < size_at + 2)
		return nt_match_more(match, size_at + 2);
	size = nt_load(data + size_at, 2, true);
	if (size < nt_stdbin_header_size(data[NT_STDBIN_VERSION_AT]) + NT_STDBIN_SUM_SIZE ||
	    size > FRAME_SIZE_MAX)
		return NT_NO;
	return nt_match_sized(match, size);
}

static void take_altitude_as_ellipsoidal(struct nt_sample *sample)
{
	if (!nt_sample_has(sample, NAVTTY_Q_ALTITUDE_M))
		return;
	nt_sample_set(sample, NAVTTY_Q_ELLIPSOID_HEIGHT_M, sample->value[NAVTTY_Q_ALTITUDE_M]);
	sample->present &= ~NT_Q(ALTITUDE_M);
}

static void note_aiding(struct walk *walk, unsigned int bit)
{
	for (unsigned int i = 0; i < NT_STDBIN_AIDINGS; i++)
		if (nt_stdbin_aiding_bits[i] & BIT(bit) && !walk->aiding[i])
			walk->aiding[i] = walk->at;
}

static void decode_aiding(struct walk *walk)
{
	struct nt_sample *sample = walk->decode->sample;

	for (unsigned int i = 0; i < NT_STDBIN_AIDINGS; i++) {
		const struct nt_block *block = &nt_stdbin_blocks[NT_STDBIN_GNSS_AIDING + i];
		const u8 *data = walk->aiding[i];

		/* The first field is the time. A negative one is a delay, and only detail. */
		if (data)
			nt_decode_binary(walk->decode, block->fields + (data[0] >> 7), data,
					 block->size);
	}
	if (!nt_sample_has(sample, NAVTTY_Q_GEOID_SEPARATION_M))
		take_altitude_as_ellipsoidal(sample);
}

static __always_inline void read_block(struct walk *walk, unsigned int section, unsigned int bit)
{
	const struct nt_block *block = nt_stdbin_block(section, bit);
	struct nt_decode *decode = walk->decode;
	u32 size = min_t(u32, block->size, walk->end - walk->at);

	/* The vendor's decoder gives the logbook two sizes, so it may end early. */
	if (size < block->size && !(section == NT_STDBIN_EXTERNAL && bit == NT_STDBIN_LOGBOOK)) {
		decode->malformed = true;
		return;
	}
	if (decode->visitor)
		nt_decode_block(decode, block, walk->at, size);
	else if (nt_stdbin_layouts[section].measured & BIT(bit))
		nt_decode_binary(decode, block->fields, walk->at, size);
	if (section == NT_STDBIN_NAVIGATION && bit == NT_STDBIN_POSITION &&
	    walk->at[NT_STDBIN_ALTITUDE_REFERENCE_AT] == 1)
		take_altitude_as_ellipsoidal(decode->sample);
	if (section == NT_STDBIN_EXTERNAL && walk->input)
		note_aiding(walk, bit);
	walk->at += size;
}

static __always_inline void read_section(struct walk *walk, unsigned int section, u64 mask)
{
	const struct nt_stdbin_layout *layout = &nt_stdbin_layouts[section];
	u64 unknown = mask & ~(u64)layout->known;

	if (walk->lost)
		return;
	/* Blocks carry no length, so none can be found after the first unknown one. */
	for (mask &= (unknown & -unknown) - 1; mask;)
		read_block(walk, section, nt_take_quantity(&mask));
	if (unknown) {
		const struct nt_field rest[] = {
			{ .name = layout->rest_name, NT_AT(0, NT_BYTES, 0) },
			{}
		};

		nt_decode_binary(walk->decode, rest, walk->at, walk->end - walk->at);
		walk->at = walk->end;
		walk->lost = true;
	}
}

/* Sizes that do not add up mean that some block was misread. */
static void finish_stretch(struct walk *walk)
{
	walk->decode->malformed |= walk->at != walk->end;
	walk->lost = false;
}

static void read_body(struct walk *walk, unsigned int version, const u32 *masks)
{
	const u8 *end = walk->end, *size_field = walk->at - NT_STDBIN_STAMP_SIZE - 4;
	bool sized = nt_stdbin_has_navigation_size(version);

	if (sized)
		walk->end = walk->at + min_t(u32, nt_load(size_field, 2, true), end - walk->at);
	read_section(walk, NT_STDBIN_NAVIGATION, masks[NT_STDBIN_NAVIGATION]);
	read_section(walk, NT_STDBIN_EXTENDED, masks[NT_STDBIN_EXTENDED]);
	if (sized)
		finish_stretch(walk);
	walk->end = end;
	read_section(walk, NT_STDBIN_EXTERNAL, masks[NT_STDBIN_EXTERNAL]);
	finish_stretch(walk);
}

/* Where an output has its time and counter, an input has one byte and then zeros. */
static bool is_input(const struct nt_decode *decode, const u32 *masks, const u8 *stamp)
{
	unsigned int direction = nt_option(decode->options, NT_STDBIN_DIRECTION);

	if (masks[NT_STDBIN_NAVIGATION] || masks[NT_STDBIN_EXTENDED])
		return false;
	if (direction != NT_STDBIN_EITHER)
		return direction == NT_STDBIN_INPUT;
	return !nt_load(stamp + 1, NT_STDBIN_STAMP_SIZE - 1, true);
}

static void read_masks(struct nt_decode *decode, unsigned int version, u32 *masks)
{
	const u8 *at = decode->data + NT_STDBIN_VERSION_AT + 1;

	for (unsigned int section = 0; section < NT_STDBIN_SECTIONS; section++) {
		if (!nt_stdbin_has_section(version, section))
			continue;
		masks[section] = nt_load(at, 4, true);
		at += 4;
		if (decode->visitor)
			nt_decode_report_count(decode, nt_stdbin_layouts[section].mask_name,
					       masks[section]);
	}
}

static void report_word(struct nt_decode *decode, const char *name, const char *word)
{
	if (decode->visitor)
		nt_decode_report_text(decode, name, (const u8 *)word, strlen(word));
}

static void decode_stdbin(struct nt_decode *decode)
{
	u8 version = decode->size > NT_STDBIN_VERSION_AT ? decode->data[NT_STDBIN_VERSION_AT] : 0;
	u32 header_size = nt_stdbin_header_size(version), masks[NT_STDBIN_SECTIONS] = {};
	struct walk walk = { .decode = decode };
	unsigned int stamp_row;
	const u8 *stamp;

	if (!is_version(version) || decode->size < header_size + NT_STDBIN_SUM_SIZE) {
		decode->malformed = true;
		return;
	}
	walk.at = decode->data + header_size;
	walk.end = decode->data + decode->size - NT_STDBIN_SUM_SIZE;
	stamp = walk.at - NT_STDBIN_STAMP_SIZE;

	if (decode->visitor)
		nt_decode_report_count(decode, "version", version);
	read_masks(decode, version, masks);
	walk.input = is_input(decode, masks, stamp);
	report_word(decode, "direction", walk.input ? "input" : "output");
	stamp_row = walk.input ? NT_STDBIN_INPUT_STAMP : NT_STDBIN_OUTPUT_STAMP;
	nt_decode_block(decode, &nt_stdbin_blocks[stamp_row], stamp, NT_STDBIN_STAMP_SIZE);
	read_body(&walk, version, masks);
	if (walk.input)
		decode_aiding(&walk);
}

static const struct nt_sum sums[] = {
	{ NT_SUM_ADD, .width = NT_STDBIN_SUM_SIZE, .at = -NT_STDBIN_SUM_SIZE },
	{}
};

static const struct nt_option stdbin_options[] = {
	[NT_STDBIN_DIRECTION] = {
		"direction", .choices = NT_CHOICES("auto", "output", "input"),
		.help = "Input frames carry aiding to the sensor. With auto, a frame is read as one if it has no navigation block and no counter, and is encoded as its detail says, or else as an output.",
	},
	[NT_STDBIN_VERSION] = {
		"version", .choices = NT_CHOICES("3", "2", "4", "5"),
		.help = "The version to encode, in place of the detail's. All are decoded.",
	},
	{ NT_PRODUCT_OPTION },
	{}
};

static const struct nt_field command_length = { NT_U16(3) };

static const struct nt_field command_fields[] = {
	{ .name = "version", NT_U8(NT_STDBIN_VERSION_AT), .mark = 3 },
	{ .name = "text", NT_AT(NT_STDBIN_COMMAND_HEADER_SIZE, NT_CHARS, 0) },
	{}
};

static const struct nt_option command_options[] = {
	{ "kind", .choices = NT_CHOICES("command", "answer"),
	  .help = "What to encode, in place of the detail's kind. Both are decoded." },
	{}
};

static bool command_claims(const u8 *data, u32 size, u64 options)
{
	if (data[0] != 'C' && data[0] != 'A')
		return false;
	if (size > 1 && data[1] != (data[0] == 'C' ? 'M' : 'N'))
		return false;
	return size <= NT_STDBIN_VERSION_AT || is_version(data[NT_STDBIN_VERSION_AT]);
}

static void decode_command(struct nt_decode *decode)
{
	if (decode->size < decode->format->size) {
		decode->malformed = true;
		return;
	}
	report_word(decode, "kind", decode->data[0] == 'C' ? "command" : "answer");
	nt_decode_binary(decode, command_fields, decode->data, decode->size - NT_STDBIN_SUM_SIZE);
}

const struct nt_format nt_stdbin_formats[] = {
	{
		NT_NAMED(STDBIN, "stdbin"),
		.title = "iXblue standard binary, versions 2 to 5: navigation output and aiding input",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN, .sync = NT_BYTES_OF("IX"),
		.size = 25, .max_size = FRAME_SIZE_MAX, .sums = sums, .match = match_stdbin,
		.decode = decode_stdbin, .blocks = nt_stdbin_blocks, .options = stdbin_options,
		.roll_kind = NAVTTY_ROLL_EULER, .evidence = NT_RECORDING,
		.notes =
		"The header has the version, a mask each for the navigation, extended (not in version 2) and external blocks, the size of the first two kinds (from version 4) and the total size. "
		"Blocks carry no length: after an unknown bit the rest is kept in hex as `undecoded_navigation`, `undecoded_extended` or `undecoded_external`, and a frame whose known blocks do not fill it is rejected.\n\n"
		"The encoder sends the blocks of the detail's masks, or else those for which the record has a quantity or a detail, and the user status if it has a health. "
		"A missing value goes out as NaN, and `heave_up_m` also stands in for a missing remote heave. "
		"A sensor that is set to smart heave sends 0 as its heave without lever arm.\n\n"
		"The external blocks of an output are detail. In an input frame, the first GNSS, log, depth, sound velocity and UTC blocks also give quantities, and are made from them. "
		"A negative `time_s` is a delay. An altitude with reference 1, or with no geoid separation in a GNSS block, is `ellipsoid_height_m`.\n\n"
		"An aligning INS is settling and keeps its values; in fine alignment it is degraded. Its algorithm and system words stay numbers. "
		"The blocks that an OCTANS lacks and the INS flags follow github.com/ixblue/ixblue_stdbin_decoder (include/ixblue_stdbin_decoder/data_models). "
		"The recordings are of an INS and have no AHRS status, no extended bit above 2 and no external bit above 14.",
	},
	{
		NT_NAMED(STDBIN_COMMAND, "stdbin-command"),
		.title = "iXblue standard binary: commands and their answers",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN, .claims = command_claims,
		.size = NT_STDBIN_COMMAND_HEADER_SIZE + NT_STDBIN_SUM_SIZE,
		.max_size = FRAME_SIZE_MAX, .length = &command_length, .sums = sums,
		.fields = command_fields, .decode = decode_command, .options = command_options,
		.notes =
		"Starts with `CM` for the detail `kind` command, or `AN` for answer. Bytes 3 and 4 are the total size. "
		"The header has 5 bytes, although the manual counts 7; for `CM` that is inferred from `AN`. "
		"A body that is not text is also given in hex as `data`, which the encoder prefers.",
	},
	{}
};
