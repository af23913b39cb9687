// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* PD0's blocks as detail, and back. */
#include "../text.h"
#include "encode/encoder.h"
#include "pd0.h"

#define BLOCKS_MAX		255
#define VARIABLE_LEADER_SIZE	65
#define RESERVED_SIZE		2
#define CHECKSUM_SIZE		2
#define CLOCK_SIZE		7	/* year to hundredths */

/* Only the first block of a kind is read as one; @seen has a bit for each. */
static const struct nt_pd0_kind *claim_kind(unsigned int id, unsigned int *seen)
{
	for (size_t i = 0; i < NT_PD0_KIND_COUNT; i++) {
		if (nt_pd0_kinds[i].id == id && !(*seen & BIT(i))) {
			*seen |= BIT(i);
			return &nt_pd0_kinds[i];
		}
	}
	return NULL;
}

static struct nt_block table_of(const struct nt_pd0_kind *kind, const struct nt_format *format)
{
	return kind->block ? *kind->block :
	       (struct nt_block){ .fields = format->fields, .size = VARIABLE_LEADER_SIZE };
}

static u32 count_cells(const struct nt_decode *decode, const struct nt_field *cell, u32 size)
{
	struct nt_pd0_block fixed = nt_pd0_find(decode->data, decode->size, NT_PD0_FIXED_LEADER);

	return min(nt_pd0_read(fixed, NT_PD0_CELL_COUNT, 1),
		   (size - NT_PD0_ID_SIZE) / (NT_RDI_BEAMS * cell->width));
}

/* Where the bytes that have names end */
static u32 explained_size(const struct nt_decode *decode, const struct nt_pd0_kind *kind, u32 size)
{
	u32 end = NT_PD0_ID_SIZE;

	if (!kind)
		return end;
	if (kind->cell)
		return end + count_cells(decode, kind->cell, size) * NT_RDI_BEAMS *
			     kind->cell->width;
	if (kind->id == NT_PD0_BOTTOM_TRACK && size > NT_PD0_RANGES_HIGH)
		return min_t(u32, size, NT_PD0_RANGES_HIGH + NT_RDI_BEAMS);
	for (const struct nt_field *field = table_of(kind, decode->format).fields; field->coding;
	     field++)
		if (field->at + field->width <= size)
			end = field->at + field->width;
	return end;
}

static void add_cells(const struct nt_decode *decode, struct nt_detail *detail,
		      const struct nt_field *cell, struct nt_pd0_block block)
{
	const u8 *at = block.data + NT_PD0_ID_SIZE;

	nt_detail_open(detail, cell->name, NT_NODE_ARRAY);
	for (u32 left = count_cells(decode, cell, block.size); left; left--) {
		nt_detail_open(detail, NULL, NT_NODE_ARRAY);
		for (int beam = 0; beam < NT_RDI_BEAMS; beam++, at += cell->width) {
			if (cell->width == 1)
				nt_detail_add_integer(detail, NULL, *at);
			else if (nt_load_le(at, 2) == NT_RDI_NO_VELOCITY)
				nt_detail_add_number(detail, NULL, __builtin_nan(""));
			else
				nt_detail_add_fixed(detail, NULL, (s16)nt_load_le(at, 2) *
						    (cell->scale >> NT_SCALE_SHIFT));
		}
		nt_detail_close(detail);
	}
	nt_detail_close(detail);
}

static void add_table(struct nt_decode *decode, struct nt_detail *detail,
		      const struct nt_pd0_kind *kind, struct nt_pd0_block block)
{
	nt_detail_open(detail, kind->block->name, NT_NODE_OBJECT);
	for (unsigned int beam = 0; kind->id == NT_PD0_BOTTOM_TRACK && beam < NT_RDI_BEAMS; beam++)
		if (nt_pd0_range_cm(block, beam))
			nt_detail_add_fixed(detail, nt_rdi_range_names[beam],
					    nt_pd0_range_cm(block, beam) * (NAVTTY_UNIT / 100));
	nt_decode_binary(decode, kind->block->fields, block.data, block.size);
	nt_detail_close(detail);
}

static void add_layout(const struct nt_decode *decode, struct nt_detail *detail)
{
	unsigned int seen = 0;

	if (decode->data[NT_PD0_SPARE])
		nt_detail_add_integer(detail, "header_spare", decode->data[NT_PD0_SPARE]);
	nt_detail_open(detail, "blocks", NT_NODE_ARRAY);
	for (unsigned int i = 0; i < decode->data[NT_PD0_BLOCK_COUNT]; i++) {
		struct nt_pd0_block block = nt_pd0_block_at(decode->data, decode->size, i);
		unsigned int id = nt_pd0_read(block, 0, NT_PD0_ID_SIZE);
		u32 explained;

		if (!block.size)
			continue;
		explained = explained_size(decode, claim_kind(id, &seen), block.size);
		nt_detail_open(detail, NULL, NT_NODE_OBJECT);
		nt_detail_add_integer(detail, "id", id);
		nt_detail_add_integer(detail, "size", block.size);
		if (explained < block.size)
			nt_detail_add_hex(detail, "rest", block.data + explained,
					  block.size - explained);
		nt_detail_close(detail);
	}
	nt_detail_close(detail);
}

static void add_detail(struct nt_decode *decode, struct nt_detail *detail)
{
	if (decode->size < NT_PD0_OFFSETS)
		return;
	for (size_t i = 0; i < NT_PD0_KIND_COUNT; i++) {
		const struct nt_pd0_kind *kind = &nt_pd0_kinds[i];
		struct nt_pd0_block block = nt_pd0_find(decode->data, decode->size, kind->id);

		if (block.size && kind->cell)
			add_cells(decode, detail, kind->cell, block);
		else if (block.size && kind->block)
			add_table(decode, detail, kind, block);
	}
	add_layout(decode, detail);
}

/* A block that is to be sent */
struct plan {
	const struct nt_pd0_kind *kind;
	const struct nt_node *listed;	/* its entry in the detail's blocks, if any */
	u16 id;
	u32 size;			/* 0 for as long as its content */
};

static u32 whole_number(struct nt_encode *encode, const struct nt_node *parent, const char *key,
			u32 highest)
{
	double value = 0;

	nt_node_number(nt_detail_find(encode->detail, parent, key), &value);
	if (value >= 0 && value <= highest)
		return (u32)value;
	nt_encode_fail(encode, EINVAL, "detail %s must be 0 to %u", key, highest);
	return 0;
}

static bool has_content(const struct nt_encode *encode, const struct nt_pd0_kind *kind)
{
	if (kind->cell)
		return nt_encode_find(encode, kind->cell->name);
	return kind->id != NT_PD0_BOTTOM_TRACK || encode->sample.present & NT_RDI_QUANTITIES ||
	       nt_encode_find(encode, kind->block->name);
}

static unsigned int make_plans(struct nt_encode *encode, struct plan plans[BLOCKS_MAX])
{
	const struct nt_node *list = nt_encode_find(encode, "blocks"), *entry = NULL;
	unsigned int count = 0, seen = 0;

	for (size_t i = 0; !list && i < NT_PD0_KIND_COUNT; i++)
		if (has_content(encode, &nt_pd0_kinds[i]))
			plans[count++] = (struct plan){
				&nt_pd0_kinds[i], .id = nt_pd0_kinds[i].id,
			};
	while (count < BLOCKS_MAX && (entry = nt_node_next(list, entry))) {
		struct plan *plan = &plans[count++];

		plan->listed = entry;
		plan->id = whole_number(encode, entry, "id", UINT16_MAX);
		plan->size = whole_number(encode, entry, "size", NAVTTY_FRAME_MAX);
		plan->kind = claim_kind(plan->id, &seen);
	}
	if (!count || (entry && nt_node_next(list, entry)))
		nt_encode_fail(encode, EINVAL, "detail blocks must list 1 to %d", BLOCKS_MAX);
	return count;
}

static void put_cells(struct nt_encode *encode, const struct nt_field *cell)
{
	static const char *const indices[NT_RDI_BEAMS] = { "0", "1", "2", "3" };
	const struct nt_node *cells = nt_encode_find(encode, cell->name), *scope = encode->scope;
	struct nt_field values[NT_RDI_BEAMS + 1] = {};

	for (size_t beam = 0; beam < NT_RDI_BEAMS; beam++) {
		values[beam] = *cell;
		values[beam].name = indices[beam];
		values[beam].at = beam * cell->width;
	}
	for (encode->scope = NULL; (encode->scope = nt_node_next(cells, encode->scope));)
		nt_encode_binary(encode, values, NT_RDI_BEAMS * cell->width);
	encode->scope = scope;
}

static enum nt_rdi_coordinates coordinates_of(struct nt_encode *encode)
{
	if (!nt_encode_find(encode, "fixed_leader.transform"))
		return nt_rdi_coordinates_of(&encode->sample);
	return whole_number(encode, encode->scope, "fixed_leader.transform", UINT8_MAX) >>
	       NT_PD0_TRANSFORM_SHIFT & 3;
}

static u8 sensors_of(const struct nt_sample *sample)
{
	return (sample->present & NT_PD0_TILTS ? NT_PD0_TILT_SENSORS : 0) |
	       (sample->present & NT_PD0_HEADINGS ? NT_PD0_HEADING_SENSOR : 0) |
	       (sample->present & NT_Q(DEPTH_M) ? NT_PD0_DEPTH_SENSOR : 0);
}

/* nt_encode_store() leaves out what lies beyond a short block, which ends the output so far. */
static void complete_fixed_leader(struct nt_encode *encode, size_t base)
{
	const struct nt_node *cells = nt_encode_find(encode, "velocity_mps"), *cell = NULL;
	unsigned int count = 0;

	while ((cell = nt_node_next(cells, cell)))
		count++;
	if (!nt_encode_find(encode, "fixed_leader.cells"))
		nt_encode_store(encode, base + NT_PD0_CELL_COUNT, 1, min_t(u32, count, UINT8_MAX));
	if (!nt_encode_find(encode, "fixed_leader.transform"))
		nt_encode_store(encode, base + NT_PD0_TRANSFORM, 1,
				coordinates_of(encode) << NT_PD0_TRANSFORM_SHIFT);
	if (!nt_encode_find(encode, "fixed_leader.sensors_used"))
		nt_encode_store(encode, base + NT_PD0_SENSORS_USED, 1, sensors_of(&encode->sample));
	if (!nt_encode_find(encode, "fixed_leader.sensors_available"))
		nt_encode_store(encode, base + NT_PD0_SENSORS_FITTED, 1, sensors_of(&encode->sample));
}

static void complete_variable_leader(struct nt_encode *encode, size_t base)
{
	u8 *leader = encode->out->data + base;

	if (nt_encode_find(encode, "y2k_century") ||
	    encode->out->size < base + VARIABLE_LEADER_SIZE ||
	    !nt_sample_has(&encode->sample, NAVTTY_Q_DATE_S))
		return;
	leader[NT_PD0_CENTURY] = nt_date_of(encode->sample.value[NAVTTY_Q_DATE_S]).year / 100;
	memcpy(leader + NT_PD0_CENTURY + 1, leader + NT_PD0_DATE, CLOCK_SIZE);
}

static void complete_bottom_track(struct nt_encode *encode, size_t base, const char *group)
{
	enum nt_rdi_coordinates coordinates = coordinates_of(encode);
	const struct nt_node *scope = encode->scope;

	nt_rdi_put_velocity(encode, base + NT_PD0_VELOCITIES, NT_RDI_BOTTOM, coordinates, -1);
	nt_rdi_put_velocity(encode, base + NT_PD0_LAYER_VELOCITIES, NT_RDI_WATER, coordinates, -1);
	encode->scope = nt_encode_find(encode, group);
	for (size_t beam = 0; beam < NT_RDI_BEAMS; beam++) {
		u32 range_cm = nt_rdi_range_cm(encode, beam, 24);

		nt_encode_store(encode, base + NT_PD0_RANGES + 2 * beam, 2, range_cm);
		nt_encode_store(encode, base + NT_PD0_RANGES_HIGH + beam, 1, range_cm >> 16);
	}
	encode->scope = scope;
}

/* @size is that of the part that has names, or 0 for the manual's. */
static void put_table(struct nt_encode *encode, const struct nt_pd0_kind *kind, u32 size)
{
	struct nt_block block = table_of(kind, encode->format);
	size_t base;

	if (size)
		block.size = size;
	base = nt_encode_block(encode, &block);
	if (kind->id == NT_PD0_FIXED_LEADER)
		complete_fixed_leader(encode, base);
	else if (kind->id == NT_PD0_VARIABLE_LEADER)
		complete_variable_leader(encode, base);
	else
		complete_bottom_track(encode, base, block.name);
}

static void put_block(struct nt_encode *encode, const struct plan *plan)
{
	static const struct nt_field rest_fields[] = {
		{ .name = "rest", .coding = NT_BYTES },
		{}
	};
	const struct nt_node *rest = nt_detail_find(encode->detail, plan->listed, "rest");
	u32 rest_size = nt_node_text(encode->detail, rest) ? rest->text.size / 2 : 0;
	const struct nt_node *scope = encode->scope;
	size_t base = encode->out->size;

	if (plan->size && plan->size < NT_PD0_ID_SIZE + rest_size) {
		nt_encode_fail(encode, EINVAL, "block 0x%04x is longer than its size", plan->id);
		return;
	}
	if (plan->kind && !plan->kind->cell)
		put_table(encode, plan->kind, plan->size ? plan->size - rest_size : 0);
	else
		nt_buffer_extend(encode->out, NT_PD0_ID_SIZE);
	if (plan->kind && plan->kind->cell)
		put_cells(encode, plan->kind->cell);
	nt_encode_store(encode, base, NT_PD0_ID_SIZE, plan->id);

	encode->scope = plan->listed;
	nt_encode_binary(encode, rest_fields, 0);
	encode->scope = scope;
}

static void uses_attitude(u64 options, u64 *wanted, u64 *required)
{
	*required |= *wanted & (NT_PD0_HEADINGS | NT_PD0_TILTS);
}

/* Only an ensemble that is rebuilt from its own detail can do without. */
static void require_attitude(struct nt_encode *encode)
{
	u64 lacking, wanted = nt_format_quantities(encode->format, encode->options, &lacking);

	uses_attitude(encode->options, &wanted, &lacking);
	lacking &= ~encode->sample.present;
	if (lacking && !encode->error && !nt_encode_find(encode, "blocks")) {
		nt_fail_lacking(encode->format->name, lacking);
		encode->error = ENODATA;
	}
}

static void encode_ensemble(struct nt_encode *encode)
{
	struct plan plans[BLOCKS_MAX];
	size_t count = make_plans(encode, plans), start = encode->start;

	nt_rdi_withhold(encode);
	require_attitude(encode);
	if (encode->error)
		return;
	nt_buffer_extend(encode->out, NT_PD0_OFFSETS + 2 * count);
	nt_encode_store(encode, start + NT_PD0_SPARE, 1,
			whole_number(encode, encode->scope, "header_spare", UINT8_MAX));
	nt_encode_store(encode, start + NT_PD0_BLOCK_COUNT, 1, count);
	for (size_t i = 0; i < count; i++) {
		nt_encode_store(encode, start + NT_PD0_OFFSETS + 2 * i, 2,
				encode->out->size - start);
		put_block(encode, &plans[i]);
	}
	/* A listed last block has the reserved word in it. */
	nt_buffer_extend(encode->out, CHECKSUM_SIZE +
			 (nt_encode_find(encode, "blocks") ? 0 : RESERVED_SIZE));
	nt_encode_seal(encode);
}

const struct nt_extra nt_pd0_extras[] = {
	{ NAVTTY_FORMAT_PD0, .optional = NT_RDI_QUANTITIES, .blocks = nt_pd0_blocks,
	  .uses = uses_attitude, .detail = add_detail, .encode = encode_ensemble },
	{}
};
