/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One description per telegram. Framing, decoding, encoding and the format
 * reference all read these tables. Each ends with an empty row.
 */
#ifndef NAVTTY_CORE_FORMAT_H
#define NAVTTY_CORE_FORMAT_H

#include "sample.h"

struct nt_decode;
struct nt_match;

/*
 * A scale is the worth of one count, in 2^-24 of 1 / NAVTTY_UNIT, so at most
 * 549 units. A negative one reverses the sign; 0 stands for one unit.
 */
#define NT_SCALE_SHIFT		24
#define NT_SCALE(units, counts)							\
	((units) * NAVTTY_UNIT / (s64)(counts) * (1LL << NT_SCALE_SHIFT) +	\
	 (units) * NAVTTY_UNIT % (s64)(counts) * (1LL << NT_SCALE_SHIFT) / (s64)(counts))
#define NT_ONE			(NAVTTY_UNIT * (1LL << NT_SCALE_SHIFT))
#define NT_CENTI		NT_SCALE(1, 100)
#define NT_MILLI		NT_SCALE(1, 1000)
#define NT_MICRO		NT_SCALE(1, 1000000)
#define NT_KNOT			NT_SCALE(1852, 3600)
#define NT_RADIAN		961263668779356923LL	/* in degrees */

enum nt_coding {
	NT_END,
	/* Text */
	NT_DECIMAL,	/* 12, -1.5 or 1.254e-01 */
	NT_DEG_MIN,	/* degrees, then two digits of minutes, then their decimals */
	NT_HHMMSS,	/* a time of day, with decimals */
	NT_DDMMYY,
	NT_HEX,		/* @digits of them */
	NT_LETTER,	/* one character, explained by @codes */
	NT_SIGN_LETTER,	/* @text[0] for plus or @text[1] for minus: the previous field's sign */
	NT_LITERAL,	/* @text; a sentence may leave it empty */
	NT_STRING,
	NT_XOR_HEX,	/* two hex digits, the XOR of all between the first byte and @before */
	/* Binary, of @width bytes */
	NT_UINT,
	NT_INT,
	NT_FLOAT,
	NT_CONSTANT,	/* must equal @mark */
	NT_BYTES,	/* shown in hex; width 0 runs to the end of the block */
	NT_CHARS,	/* text padded with NUL; width 0 runs to the end of the block */
};

/* Pieces of a time, given in place of a quantity. The decoder joins them. */
enum nt_time_part {
	NT_YEAR = 64,	/* under 100 means 1980 to 2079 */
	NT_MONTH,
	NT_DAY,
	NT_HOUR,
	NT_MINUTE,
	NT_SECOND,
	NT_UNIX_TIME,
	NT_FRACTION,	/* of a second, added to NT_SECOND or NT_UNIX_TIME */
	NT_TIME_PART_END,
};

enum nt_field_flag {
	NT_OPTIONAL	= 1 << 0,  /* the telegram makes sense without this quantity */
	NT_MARKED	= 1 << 1,  /* the raw count @mark means "no value" */
	NT_SWAPPED	= 1 << 2,  /* the other byte order than the format's; NT_DDMMYY: mmddyy */
	NT_PLUS		= 1 << 3,  /* text: "+" stands before a positive number */
	NT_SPACE	= 1 << 4,  /* text: a space does */
	NT_SCIENTIFIC	= 1 << 5,  /* text: sent as 1.254e-01 */
	NT_NO_POINT	= 1 << 6,  /* NT_HHMMSS: the decimals follow without a point */
	NT_SIGNED	= 1 << 7,  /* NT_HEX: two's complement; NT_DECIMAL: "-" and a sign letter */
	NT_REST		= 1 << 8,  /* NT_STRING: the rest of the sentence, commas included */
	NT_TAIL		= 1 << 9,  /* text: the telegram may end before this field */
	NT_UNSENT	= 1 << 10, /* accepted, but the encoder leaves it out */
	NT_FLAGS	= 1 << 11, /* every matching code applies, not only the first */
	NT_CLOSED	= 1 << 12, /* a value that no code matches spoils the frame */
	NT_FULL_CIRCLE	= 1 << 13, /* a signed angle sent as 0 to 360 */
	NT_HALF_CIRCLE	= 1 << 14, /* a direction sent as -180 to 180 */
	NT_FALLBACK	= 1 << 15, /* decoded only if no earlier field gave the quantity */
	NT_WORD		= 1 << 16, /* @name is a status word, whose flags the library lists */
	NT_COUNTER	= 1 << 17, /* binary: without its detail, the encoder counts up from @mark */
	NT_FILLED	= 1 << 18, /* text: never empty, and no wider than @digits or @limit */
};

/* True when the format's option number @option holds one of @choices; unset is always true. */
struct nt_when {
	u8 option;
	u16 choices;
};

#define NT_WHEN(index, choice_set)	{ .option = (index), .choices = (choice_set) }

/**
 * struct nt_code - one meaning of a status field
 * @name:   for the detail object; a table ends at a row without one
 * @value:  matches when the field equals it, under @mask if that is set
 * @mask:   see @value
 * @voids:  quantities that it marks invalid; for NAVTTY_HEALTH_INVALID the default is the
 *          field's @covers, and then all measurements. Without a health, their loss is normal.
 * @health: enum navtty_health; the worst one in a telegram counts
 * @aiding: NAVTTY_AIDING_*
 * @unsent: understood, but never chosen by the encoder
 * @when:   the dialects that have it
 *
 * The encoder sends the first code that fits the health and aiding best.
 */
struct nt_code {
	const char *name;
	u64 value;
	u64 mask;
	u64 voids;
	u8 health;
	u8 aiding;
	bool unsent;
	struct nt_when when;
};

#define NT_BIT(number, bit_name) \
	.name = (bit_name), .value = BIT_ULL(number), .mask = BIT_ULL(number)

/**
 * struct nt_field - one field of a telegram
 * @coding:   enum nt_coding
 * @quantity: enum navtty_quantity or enum nt_time_part; 0 for detail alone
 * @width:    bytes; in text, exactly this many characters, or 0 for any number
 * @at:       binary: offset in the block. Text fields follow each other.
 * @limit:    if not 0, a size in whole units beyond which the value is impossible
 * @flags:    enum nt_field_flag
 * @when:     the row exists only then; rows that differ by dialect stand side by side
 * @flip:     the sign is reversed then
 * @shift:    binary: the value starts at this bit ...
 * @bits:     ... and has this many, if not 0
 * @digits:   text: digits before the point, padded with zeros
 * @decimals: text: digits after it
 * @scale:    NT_SCALE()
 * @mark:     see NT_MARKED and NT_CONSTANT; otherwise the count that an absent detail gets
 * @name:     key in the detail object, with its unit
 * @before:   text that must precede the value
 * @after:    text that must follow it
 * @text:     see the codings; otherwise what an absent value looks like in text
 * @codes:    makes it a status field
 * @covers:   the quantities that the status speaks of, if not all
 */
struct nt_field {
	u8 coding;
	u8 quantity;
	u8 width;
	u8 shift;
	u16 at;
	u16 limit;
	u32 flags;
	struct nt_when when;
	struct nt_when flip;
	u8 bits;
	u8 digits;
	u8 decimals;
	s64 scale;
	s64 mark;
	const char *name;
	const char *before;
	const char *after;
	const char *text;
	const struct nt_code *codes;
	u64 covers;
};

/* Openings of table rows: what the field is ... */
#define NT_IS(what)		.quantity = NAVTTY_Q_##what
/* ... and how it is written. */
#define NT_NUMBER(int_digits, decimal_digits) \
	.coding = NT_DECIMAL, .digits = (int_digits), .decimals = (decimal_digits)
#define NT_DIGITS(characters)	.coding = NT_DECIMAL, .width = (characters)
#define NT_FIXED(literal)	.coding = NT_LITERAL, .text = (literal)
#define NT_SIGN(letters)	.coding = NT_SIGN_LETTER, .text = (letters)
#define NT_AT(offset, kind, bytes)	.at = (offset), .coding = (kind), .width = (bytes)
#define NT_U8(offset)		NT_AT(offset, NT_UINT, 1)
#define NT_U16(offset)		NT_AT(offset, NT_UINT, 2)
#define NT_U24(offset)		NT_AT(offset, NT_UINT, 3)
#define NT_U32(offset)		NT_AT(offset, NT_UINT, 4)
#define NT_U48(offset)		NT_AT(offset, NT_UINT, 6)
#define NT_U64(offset)		NT_AT(offset, NT_UINT, 8)
#define NT_S8(offset)		NT_AT(offset, NT_INT, 1)
#define NT_S16(offset)		NT_AT(offset, NT_INT, 2)
#define NT_S24(offset)		NT_AT(offset, NT_INT, 3)
#define NT_S32(offset)		NT_AT(offset, NT_INT, 4)
#define NT_F32(offset)		NT_AT(offset, NT_FLOAT, 4)
#define NT_F64(offset)		NT_AT(offset, NT_FLOAT, 8)
/* Floating-point fields that go out as NaN when there is no value */
#define NT_NAN32		0x7fc00000
#define NT_NAN64		0x7ff8000000000000
#define NT_F32_OR_NAN(offset)	NT_F32(offset), .mark = NT_NAN32, .flags = NT_MARKED | NT_OPTIONAL
#define NT_F64_OR_NAN(offset)	NT_F64(offset), .mark = NT_NAN64, .flags = NT_MARKED | NT_OPTIONAL

/* A part of a telegram that a hook places: a STDBIN block, a PD0 leader, an MCOM channel */
struct nt_block {
	const char *name;	/* groups its detail, if not NULL */
	const struct nt_field *fields;
	u16 size;
	const char *title;	/* where the reference says it stands, if not NULL */
};

#define NT_OPTIONS_MAX	8

/**
 * struct nt_option - a choice that the bytes do not make
 * @name:      as the user writes it
 * @help:      one sentence for the reference
 * @choices:   ends with NULL; the first is the default
 * @ambiguous: the choices read the same bytes differently, so a default is an assumption
 * @guess:     the choice that the decoder takes for this telegram, if not always the first
 */
struct nt_option {
	const char *name;
	const char *help;
	const char *const *choices;
	bool ambiguous;
	unsigned int (*guess)(const struct nt_decode *decode);
};

#define NT_CHOICES(...)	((const char *const []){ __VA_ARGS__, NULL })

/* Options travel as one u64, a byte each: 0 if not given, else 1 + the choice. */
static inline bool nt_option_given(u64 options, unsigned int index)
{
	return (u8)(options >> (8 * index));
}

static inline unsigned int nt_option(u64 options, unsigned int index)
{
	u8 stored = options >> (8 * index);

	return stored ? stored - 1 : 0;
}

static inline bool nt_applies(struct nt_when when, u64 options)
{
	return !when.choices || (when.choices >> (nt_option(options, when.option) & 15) & 1);
}

enum nt_sum_kind {
	NT_SUM_NONE,
	NT_SUM_XOR,
	NT_SUM_XOR_LETTER,	/* the inverted XOR's low six bits, under the bits 01 */
	NT_SUM_ADD,		/* of bytes, cut to the width */
	NT_SUM_NEGATED,		/* its two's complement */
	NT_SUM_WORDS_ZERO,	/* makes the little-endian words of the whole frame add to 0 */
	NT_CRC_X25,
	NT_CRC_MCRF4XX,
	NT_CRC_KERMIT,
	NT_CRC_CCITT_FALSE,
	NT_CRC_XMODEM,
};

/* A checksum covers the bytes from @from up to itself. */
struct nt_sum {
	u8 kind;	/* enum nt_sum_kind */
	u8 width;
	bool swapped;	/* the other byte order than the format's */
	u16 from;
	s16 at;		/* negative counts from the end */
	struct nt_when when;
};

struct nt_bytes {
	const char *bytes;
	u8 size;
};

#define NT_BYTES_OF(literal)	{ .bytes = (literal), .size = sizeof(literal) - 1 }

enum nt_framing {
	NT_SENTENCE,	/* $address,field,...*hh */
	NT_LINE,	/* text fields in a row, then CR, LF or both */
	NT_BINARY,	/* sync, size, checksums and trailer */
	NT_PAYLOAD,	/* exists only inside a wrapper */
	NT_BUNDLE,	/* a named set of other formats */
};

enum nt_format_flag {
	NT_BIG_ENDIAN	= 1 << 0,
	NT_WEAK		= 1 << 1, /* noise can look like it: detected only in a run of frames */
	NT_NAMED_ONLY	= 1 << 2, /* never detected */
	NT_GAP_FRAMED	= 1 << 3, /* has no header: starts only after a gap or its own frame */
	NT_GENERIC	= 1 << 4, /* stands for sound frames of unknown content */
	NT_NO_CHECKSUM	= 1 << 5, /* a sentence that is sent without one */
	NT_BLANKED	= 1 << 6, /* values go out empty when settling or invalid, status or not */
	NT_DESCRIBED	= 1 << 7, /* the user's layout completes it; see layout.h */
	NT_PICKS_TABLE	= 1 << 8, /* its decode hook only chooses among tables of fields */
};

enum nt_evidence {
	NT_MANUAL_TEXT,
	NT_MANUAL_EXAMPLE,
	NT_RECORDING,
};

/**
 * struct nt_payload - what a wrapper holds
 * @data:    the payload, in the frame or in the scratch space
 * @size:    its length
 * @format:  its format if the envelope names a NT_PAYLOAD or undetectable one; else 0, and
 *           the payload is detected
 * @options: options that the envelope settles for @format
 */
struct nt_payload {
	const u8 *data;
	u32 size;
	u16 format;
	u64 options;
};

#define NT_SCRATCH_SIZE	8192

/**
 * struct nt_format - a telegram
 * @name:      for -f, -t and the JSON type; a table ends at a row without one
 * @title:     one line
 * @notes:     what the reference must say beyond the tables, sources included
 * @twin:      names of the formats that have the same bytes and other values
 * @id:        enum navtty_format
 * @flags:     enum nt_format_flag
 * @framing:   enum nt_framing
 * @roll_kind: enum navtty_roll_kind; an option named "roll" with the choices "unknown",
 *             "euler" and "horizontal", in any order, overrides it if given
 * @evidence:  enum nt_evidence
 * @reference_byte: the byte whose start is the time of validity
 * @address:   sentence: "--GGA" for any talker, or in full, as "PRDID" or "PSXN,23"
 * @talker:    sentence: what the encoder puts for "--"
 * @unchecked: sentence: if set, a wrong checksum counts as none then
 * @sync:      binary and line: the first bytes; a line's fields follow them
 * @trailer:   binary: the last bytes
 * @size:      the length, or the least one; a line's is without its end
 * @max_size:  the greatest length, if it varies
 * @length:    binary: the field that holds the length, less its @mark
 * @sums:      binary: the checksums; a table ends at NT_SUM_NONE
 * @wrapper:   the format that carries it: a payload always, any other perhaps
 * @members:   bundle: format specifications, separated by spaces. One that ends in "?name"
 *             is left out while the bundle's option of that name has its default.
 *             "IN:gga" is sent with that talker, and "(phspd)" even if it is empty.
 * @fields:    the fields in order
 * @blocks:    tables that @decode places, for the reference; ends at a row without fields
 * @options:   at most NT_OPTIONS_MAX
 * @claims:    sentence: whether fields after a shared address are this format's.
 *             Otherwise: whether a frame can start so; asked of any length from 1.
 * @match:     replaces the framing rule; see match.h
 * @decode:    replaces the walk through @fields; see decode.h
 * @unwrap:    finds the payload of a matched frame, and reports the envelope's detail
 */
struct nt_format {
	const char *name;
	const char *title;
	const char *notes;
	const char *twin;
	u16 id;
	u16 flags;
	u8 framing;
	u8 roll_kind;
	u8 evidence;
	u8 reference_byte;

	const char *address;
	const char *talker;
	struct nt_when unchecked;
	struct nt_bytes sync;
	struct nt_bytes trailer;
	u16 size;
	u16 max_size;
	const struct nt_field *length;
	const struct nt_sum *sums;
	u16 wrapper;
	const char *members;

	const struct nt_field *fields;
	const struct nt_block *blocks;
	const struct nt_option *options;

	bool (*claims)(const u8 *data, u32 size, u64 options);
	int (*match)(struct nt_match *match);
	void (*decode)(struct nt_decode *decode);
	void (*unwrap)(struct nt_decode *decode, struct nt_payload *payload);
};

static inline bool nt_is_plain_table(const struct nt_format *format)
{
	return !format->decode || format->flags & NT_PICKS_TABLE;
}

#define NT_NAMED(suffix, format_name) .id = NAVTTY_FORMAT_##suffix, .name = (format_name)

/* Every format, in the order in which detection tries them: start with @cursor zeroed. */
struct nt_format_cursor {
	unsigned int family;
	unsigned int row;
};

const struct nt_format *nt_format_next(struct nt_format_cursor *cursor);
const struct nt_format *nt_format_by_id(unsigned int id);
const struct nt_format *nt_format_by_name(const char *name, size_t length);

/* Whether @text is the lower-case @name, in either case */
bool nt_name_is(const char *name, const char *text, size_t length);

u8 nt_format_roll_kind(const struct nt_format *format, u64 options);
bool nt_format_assumes(const struct nt_format *format, u64 options);

#endif /* NAVTTY_CORE_FORMAT_H */
