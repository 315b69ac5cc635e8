/* Periodic parts of an evenly sampled signal. */
#ifndef BURBLE_MONITOR_SPECTRUM_H
#define BURBLE_MONITOR_SPECTRUM_H

/* The frequency, in cycles over the whole signal, of the highest peak of the spectrum that stands
 * well clear of its surroundings; zero if none does. */
double spectrum_peak(const double *signal, int count);

enum { MAX_TONES = 8 };

/* Fits a sinusoid to each peak by least squares and subtracts it, which leaves the level about
 * which the signal swings, and its noise. Returns how many there were. */
int spectrum_remove_tones(double *signal, int count, double cycles[MAX_TONES]);

/* The sum of the signal times a cosine that starts at its crest and has `order` half periods. */
double spectrum_cosine(const double *signal, int count, int order);

#endif
