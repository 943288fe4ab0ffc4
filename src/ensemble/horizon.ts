/** The longest target of the direction experts. As many training rows are dropped, so that none reaches into the test. */
export const MAX_HORIZON = 24;
