// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "print.h"
#include "telegrams.h"

struct conversion {
	struct reading reading;		/* first, so that its handlers can find the rest */
	struct telegrams telegrams;
	struct navtty_converter *converter;
};

static int take(struct reading *reading, const struct navtty_record *record)
{
	struct conversion *conversion = (struct conversion *)reading;
	size_t size;
	const uint8_t *bytes = navtty_converter_add(conversion->converter, record, &size);

	return telegrams_write(&conversion->telegrams, bytes, size, 0);
}

static int pause_input(struct reading *reading)
{
	return print_flush();
}

/* No more of this cycle will come, so it need not wait for the next. */
static int idle(struct reading *reading)
{
	return (reading->frames ? take(reading, NULL) : 0) ?: print_flush();
}

static int convert(struct conversion *conversion, const char *source)
{
	struct reading *reading = &conversion->reading;
	int status;

	conversion->converter = navtty_converter_new(conversion->telegrams.encoder);
	if (!conversion->converter)
		return library_failure();
	status = reading_open(reading, source) ?: reading_run(reading);
	if (!status)
		status = idle(reading);
	navtty_converter_free(conversion->converter);
	if (!status && !conversion->telegrams.written && !stop_requested)
		return failure("nothing could be converted");
	return status;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		READING_LONG_OPTIONS, { "to", required_argument, NULL, 't' }, {}
	};
	struct conversion conversion = {
		.reading = { .take = take, .pause = pause_input, .idle = idle, .prints = true },
	};
	const char *format = NULL;
	int option, status = 0;

	while (!status &&
	       (option = getopt_long(argc, argv, READING_SHORT_OPTIONS "t:", options, NULL)) != -1) {
		if (option == 't')
			format = optarg;
		else
			status = reading_option(&conversion.reading, option, optarg);
	}
	if (!status && argc - optind > 1)
		status = usage_error("one file at most");
	status = status ?: telegrams_open(&conversion.telegrams, format);
	if (status)
		return status;
	status = convert(&conversion, optind < argc ? argv[optind] : "-");
	telegrams_close(&conversion.telegrams);
	return status;
}

const struct command convert_command = {
	.name = "convert",
	.summary = "turn telegrams of one format into another",
	.usage = "Usage: navtty convert [-f FORMAT]... -t FORMAT [FILE]\n"
		 "Write one telegram for each cycle of the input, gathering quantities that arrive\n"
		 "in separate sentences. FILE is anything that \"navtty decode\" or \"dump\" reads.\n"
		 "\n"
		 TELEGRAMS_USAGE
		 READING_USAGE
		 "\n"
		 "Examples:\n"
		 "  navtty convert -t em3000 seapath.log >attitude.bin\n"
		 "  navtty convert -f tss2,dialect=orion -t ths /dev/navtty0\n"
		 "  navtty convert -t pd4 dvl.pd0 >dvl.pd4\n",
	.run = run,
};
