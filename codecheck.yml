%YAML 1.1
---
version: https://codecheck.org.uk/spec/config/1.0/

# The work to check is this compendium. It has no ORCID and no DOI, which this version of the
# specification only recommends. The codechecker adds `codechecker` and `report`.
paper:
  title: "relialib: a replication of three papers on structural reliability"
  authors:
    - name: The relialib contributors
  reference: Unpublished; the findings are in docs/findings.md of this repository

source: >-
  The printed values are from H. Wu, L. Wang, Y. Peng and Y. Huang, "Reliability analysis of cantilever
  beam structure based on multiplier method and immune algorithm", ISSN 1813-4890; from X. Zhang,
  L. Wang, A. She and J. Li, "Reliability Analysis Method Based on Beetle Swarm Optimization Algorithm",
  ISSN 1813-4890; and from a paper on the bat algorithm whose title and authors our copy lacks.

# `make reproduce` writes every one of these afresh.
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
