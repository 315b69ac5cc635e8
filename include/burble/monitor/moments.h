/* Running weighted means and covariances, updated from each sample's deviation (West's method),
 * so that a small fluctuation on a large mean keeps its digits. */
#ifndef BURBLE_MONITOR_MOMENTS_H
#define BURBLE_MONITOR_MOMENTS_H

/* `share` is the new sample's weight over all weights so far, its own included. Deviations are
 * from the means before the sample. */
static inline double mean_updated(double mean, double deviation, double share)
{
    return mean + share * deviation;
}

static inline double covariance_updated(double covariance, double deviation_a, double deviation_b,
                                        double share)
{
    return (1 - share) * (covariance + share * deviation_a * deviation_b);
}

#endif
