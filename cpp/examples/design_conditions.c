/* From an hourly record of wind speed and Hs to the 50-year Hs at some winds, with a band.
 *   design_conditions_c < record.txt */
#include <contourx/contourx.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_VALUES 2000000

static void check(int status) {
  if (status == CONTOURX_OK) return;
  fprintf(stderr, "%s\n", contourx_message());
  exit(2);
}

int main(void) {
  static double states[MOST_VALUES];
  size_t count = 0;
  while (count < MOST_VALUES && scanf("%lf", &states[count]) == 1) ++count;

  contourx_options options;
  contourx_default_options(&options);
  options.tail = CONTOURX_PREDICTIVE;
  options.space = CONTOURX_SQRT;
  options.space_first = 1;

  const contourx_column columns[] = {{CONTOURX_WIND_SPEED, 1, "U10"},
                                     {CONTOURX_WAVE_HEIGHT, 1, "Hs"}};
  contourx_fit* fit;
  contourx_contour* contours[3];
  check(contourx_fit_create_described(states, count / 2, 2, columns, NULL, &options, &fit));
  check(contourx_contour_create(fit, 50, &contours[0]));
  check(contourx_band_create(fit, 50, 0.9, 200, 0, &contours[1], &contours[2]));
  contourx_fit_free(fit);
  for (size_t k = 0; k < contourx_contour_doubt_count(contours[0]); ++k) {
    contourx_doubt doubt;
    check(contourx_contour_doubt_details(contours[0], k, &doubt));
    fprintf(stderr, "%s: %s\n", doubt.kind, doubt.message);
  }

  const size_t wind_column = 0;
  for (double wind = 5; wind <= 15; wind += 5) {
    printf("%g", wind);
    for (int k = 0; k < 3; ++k) {
      double hs;
      check(contourx_contour_upper(contours[k], 1, 1, &wind_column, &wind, &hs));
      printf(" %.12g", hs);
    }
    printf("\n");
  }
  for (int k = 0; k < 3; ++k) contourx_contour_free(contours[k]);
  return 0;
}
