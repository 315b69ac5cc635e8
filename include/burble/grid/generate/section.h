/* An airfoil as a curve: a cubic spline through its outline, addressed by arc length. */
#ifndef BURBLE_GRID_GENERATE_SECTION_H
#define BURBLE_GRID_GENERATE_SECTION_H

#include "burble/grid/generate/outline.h"

typedef struct SectionPiece SectionPiece;

/* Arc length runs as the outline does, from the lower corner of the trailing edge. */
typedef struct {
    SectionPiece *pieces;
    int piece_count;
    double length;
    double nose; /* the arc length of the point farthest from the trailing edge */
    Vec2 lower_corner, upper_corner; /* equal if the trailing edge is sharp */
} Section;

Section section_create(const Outline *outline);
void section_release(Section *section);

Vec2 section_point(const Section *section, double arc);
/* Halfway between the nose and the trailing edge. */
Vec2 section_middle(const Section *section);
/* The middle of the trailing edge. */
Vec2 section_tail(const Section *section);
/* The height of a blunt trailing edge's base; 0 for a sharp one. */
double section_base(const Section *section);
/* The radius of curvature, averaged over a hundredth of the chord. */
double section_nose_radius(const Section *section);

#endif
