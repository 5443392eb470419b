import { carsOf, insertStalls } from 'carseq';

export default {
  search({ instance, report, step }) {
    step();
    report(insertStalls(instance, carsOf(instance)));
  },
};
