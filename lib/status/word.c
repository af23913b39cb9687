// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Looking up status words and their flags, and putting them into names or plain words. */
#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "error.h"
#include "record.h"
#include "status.h"

#define NAME_SIZE	40

static const char *const product_names[NT_PRODUCT_COUNT] = { "octans", "subsea", "nano" };

static const struct nt_word *find_word(int word)
{
	if (word < 0 || word >= NT_WORD_COUNT)
		return NULL;
	if (word < NAVTTY_WORD_BIST_IMU)
		return &nt_octans_words[word];
	return &nt_lodestar_words[word - NAVTTY_WORD_BIST_IMU];
}

static bool is_product(int product)
{
	return product >= 0 && product < NT_PRODUCT_COUNT;
}

static const struct nt_flag *find_flag(int word, int product, int bit)
{
	if (!find_word(word) || !is_product(product))
		return NULL;
	for (const struct nt_flag *flag = find_word(word)->flags; flag->name; flag++)
		if (flag->bit == bit && (!flag->products || (flag->products & BIT(product))))
			return flag;
	return NULL;
}

static int take_bit(u64 *set)
{
	int bit = (int)__ffs64(*set);

	*set &= *set - 1;
	return bit;
}

const char *navtty_word_name(int word)
{
	return find_word(word) ? find_word(word)->name : NULL;
}

/* Keep the letters and digits, in lower case and without "status". */
static void shorten(const char *name, char short_name[NAME_SIZE])
{
	size_t length = 0;

	while (*name && length < NAME_SIZE - 1) {
		if (!strncasecmp(name, "status", strlen("status"))) {
			name += strlen("status");
			continue;
		}
		if (isalnum((u8)*name))
			short_name[length++] = (char)tolower((u8)*name);
		name++;
	}
	short_name[length] = '\0';
}

int navtty_word_by_name(const char *name)
{
	struct nt_nearest nearest = { .typed = name };
	char typed[NAME_SIZE], known[NAME_SIZE];

	shorten(name, typed);
	for (int word = 0; word < NT_WORD_COUNT; word++) {
		shorten(navtty_word_name(word), known);
		if (!strcmp(typed, known))
			return word;
		nt_nearest_offer(&nearest, navtty_word_name(word));
	}
	return nt_fail(EINVAL, "there is no status word \"%s\"; the nearest is \"%s\"", name,
		       nearest.best);
}

int navtty_product_by_name(const char *name)
{
	for (int product = 0; product < NT_PRODUCT_COUNT; product++)
		if (!strcasecmp(name, product_names[product]))
			return product;
	return nt_fail(EINVAL, "there is no product \"%s\": choose octans, subsea or nano", name);
}

const char *navtty_word_flag_name(int word, int product, int bit)
{
	const struct nt_flag *flag = find_flag(word, product, bit);

	return flag ? flag->name : NULL;
}

const char *navtty_word_flag_text(int word, int product, int bit)
{
	const struct nt_flag *flag = find_flag(word, product, bit);

	return flag ? flag->text : NULL;
}

int navtty_word_get_health(int word, int product, uint64_t value)
{
	int health = NAVTTY_HEALTH_OK;

	if (!find_word(word) || !is_product(product))
		return nt_fail(EINVAL, "there is no status word %d of product %d", word, product);
	for (u64 left = value; left;) {
		const struct nt_flag *flag = find_flag(word, product, take_bit(&left));

		if (flag)
			health = max_t(int, health, flag->health);
	}
	return health;
}

int navtty_word_explain(int word, int product, uint64_t value, FILE *stream)
{
	int health = navtty_word_get_health(word, product, value);
	const struct nt_word *about = find_word(word);

	if (health < 0)
		return -1;
	if (about->bits < 64 && value >> about->bits)
		return nt_fail(ERANGE, "0x%" PRIX64 " does not fit the %d bits of %s", value,
			       about->bits, about->name);
	fprintf(stream, "%s 0x%0*" PRIX64 ": %s\n", about->title, about->bits / 4, value,
		navtty_health_name(health));
	if (!value)
		fputs("  no flag is set\n", stream);
	for (u64 left = value; left;) {
		int bit = take_bit(&left);
		const struct nt_flag *flag = find_flag(word, product, bit);

		if (flag)
			fprintf(stream, "  bit %2d  %s (%s)\n", bit, flag->text, flag->name);
		else
			fprintf(stream, "  bit %2d  reserved on this product\n", bit);
	}
	return 0;
}

bool nt_status_read_word(const struct navtty_record *record, enum navtty_word word, u64 *value)
{
	const struct nt_detail *detail = nt_record_detail(record);
	const struct nt_node *node = nt_detail_find(detail, nt_detail_root(detail),
						    navtty_word_name(word));

	/* Not by way of a double, which would round the low bits away */
	if (!node || node->kind != NT_NODE_INTEGER)
		return false;
	*value = node->integer;
	return true;
}

int navtty_record_explain_status(const struct navtty_record *record, int product, FILE *stream)
{
	int count = 0;
	u64 value;

	for (int word = 0; word < NT_WORD_COUNT; word++) {
		if (!nt_status_read_word(record, word, &value))
			continue;
		if (navtty_word_explain(word, product, value, stream))
			return -1;
		count++;
	}
	return count;
}

int nt_status_add_flags(struct navtty_record *record, enum navtty_word word,
			enum navtty_product product, u64 value)
{
	char name[NAME_SIZE];

	snprintf(name, sizeof(name), "%s_flags", navtty_word_name(word));
	if (navtty_record_open_array(record, name))
		return -1;
	while (value) {
		int bit = take_bit(&value);
		const struct nt_flag *flag = find_flag(word, product, bit);

		if (!flag)
			snprintf(name, sizeof(name), "bit_%d", bit);
		if (navtty_record_add_text(record, NULL, flag ? flag->name : name))
			return -1;
	}
	return navtty_record_close_container(record);
}
