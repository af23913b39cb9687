// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "command.h"
#include "json_input.h"
#include "lines.h"
#include "print.h"
#include "telegrams.h"

struct encoding {
	struct telegrams telegrams;
	struct navtty_record *record;
	unsigned long line;
	bool warned_of_key;
};

static bool is_blank(const char *text, size_t size)
{
	while (size && (text[size - 1] == ' ' || text[size - 1] == '\t'))
		size--;
	return !size;
}

static int encode_line(struct encoding *encoding, const char *text, size_t size)
{
	struct telegrams *telegrams = &encoding->telegrams;
	char problem[JSON_PROBLEM_SIZE];
	enum json_outcome outcome = record_from_json(encoding->record, text, size, problem);
	const uint8_t *bytes;

	if (outcome == JSON_BAD)
		telegrams_fail(telegrams, encoding->line, problem);
	if (outcome != JSON_FRAME)
		return EXIT_SUCCESS;
	if (*problem && !encoding->warned_of_key) {
		report("line %lu: %s", encoding->line, problem);
		encoding->warned_of_key = true;
	}
	bytes = navtty_encoder_encode(telegrams->encoder, encoding->record, &size);
	return telegrams_write(telegrams, bytes, size, encoding->line);
}

static int encode_file(struct encoding *encoding, const char *path)
{
	struct telegrams *telegrams = &encoding->telegrams;
	struct lines *lines = lines_open(path);
	const char *text;
	int result, status = 0;
	size_t size;

	if (!lines)
		return failure("cannot open %s: %s", path, strerror(errno));
	while (!status && (result = lines_read(lines, &text, &size))) {
		encoding->line++;
		if (result < 0 && errno != EMSGSIZE)
			status = failure("cannot read %s: %s", path, strerror(errno));
		else if (result < 0)
			telegrams_fail(telegrams, encoding->line, "longer than 1 MiB");
		else if (!is_blank(text, size))
			status = encode_line(encoding, text, size);
	}
	if (lines_close(lines) || status)
		return EXIT_FAILURE;
	if (!telegrams->written && !telegrams->failed && !telegrams->withheld && !stop_requested)
		return failure("the input has no record to encode");
	return telegrams->failed || (telegrams->withheld && !telegrams->written) ? EXIT_FAILURE :
										   EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "to", required_argument, NULL, 't' }, {} };
	struct encoding encoding = {};
	const char *format = NULL;
	int option, status;

	while ((option = getopt_long(argc, argv, "t:", options, NULL)) != -1) {
		if (option != 't')
			return bad_option();
		format = optarg;
	}
	if (argc - optind > 1)
		return usage_error("one file at most");
	status = telegrams_open(&encoding.telegrams, format);
	if (status)
		return status;

	catch_stop_signals();
	encoding.record = navtty_record_new();
	status = encoding.record ? encode_file(&encoding, optind < argc ? argv[optind] : "-") :
				   library_failure();
	navtty_record_free(encoding.record);
	telegrams_close(&encoding.telegrams);
	return status;
}

const struct command encode_command = {
	.name = "encode",
	.summary = "write telegrams from JSON lines",
	.usage = "Usage: navtty encode -t FORMAT [FILE]\n"
		 "Read one JSON object a line, as \"navtty decode\" prints them, and write telegrams.\n"
		 "Without roll_kind, roll is taken to be of the format's kind. A line that cannot\n"
		 "be encoded is reported, the rest are written, and the exit status is 1.\n"
		 "\n"
		 TELEGRAMS_USAGE
		 "\n"
		 "Examples:\n"
		 "  echo '{\"heading_deg\":92.3}' | navtty encode -t hdt\n"
		 "  navtty encode -t tss1,dialect=orion motion.json\n",
	.run = run,
};
