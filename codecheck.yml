%YAML 1.1
---
version: https://codecheck.org.uk/spec/config/1.0/

# `make reproduce` writes every one of these afresh. The papers are cited in CITATION.cff.
manifest:
  - file: build/verdicts.csv
    comment: The verdict on every printed result, which covers all the papers' tables of results
  - file: build/figures/immune_fig2.png
    comment: Immune paper, Fig. 2 and Table 2
  - file: build/figures/immune_curvature.png
    comment: Immune paper, Table 4
  - file: build/figures/immune_fig3.png
    comment: Immune paper, Fig. 3
  - file: build/figures/immune_fig4.png
    comment: Immune paper, Fig. 4
  - file: build/figures/immune_fig5.png
    comment: Immune paper, Fig. 5
  - file: build/figures/bat_fig1.png
    comment: Bat paper, Fig. 1
  - file: build/figures/bat_fig2.png
    comment: Bat paper, Fig. 2, as a sketch
  - file: build/figures/bat_fig3.png
    comment: Bat paper, Fig. 3 and Table 2
  - file: build/figures/bat_fig4.png
    comment: Bat paper, Fig. 4 and Table 3
  - file: build/figures/beetle_fig2.png
    comment: Beetle paper, Fig. 2
  - file: build/figures/beetle_fig3.png
    comment: Beetle paper, Fig. 3
  - file: build/figures/beetle_fig4.png
    comment: Beetle paper, Fig. 4, on the stand-in
