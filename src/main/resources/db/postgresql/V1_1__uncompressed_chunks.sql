-- Draws do not compress, and trying costs more than sampling them.
alter table chunks alter column content set storage external;
